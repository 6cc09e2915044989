within FuelCellReliability.Random;
function standardNormal "The n-th normal number of a stream, with mean 0 and variance 1"
  extends Icons.Function;
  input Integer seed "Seed of the run";
  input Real streamKey "Names the stream";
  input Integer n "Count of the draw; uses the uniform numbers 2n and 2n + 1";
  output Real x "Random number";
algorithm
  x := sqrt(-2*log(uniform(seed, streamKey, 2*n)))*cos(8*atan(1.0)*uniform(seed, streamKey, 2*n + 1));
  annotation (
    Documentation(info="<html>
<p>The transform of Box and Muller.</p>
</html>"));
end standardNormal;
