within FuelCellReliability.Random;
function standardGamma "The n-th gamma-distributed number of a stream, with scale 1"
  extends Icons.Function;
  input Integer seed "Seed of the run";
  input Real streamKey "Names the stream";
  input Integer n "Count of the draw; uses the uniform numbers 64n to 64n + 63";
  input Real shape "Shape, which is also the mean";
  output Real x "Random number";
protected
  Real d;
  Real z;
  Real v;
  Integer attempt = 0;
  Boolean accepted = false;
algorithm
  d := shape + 2/3;
  v := 1;
  while not accepted and attempt < 15 loop
    attempt := attempt + 1;
    z := standardNormal(seed, streamKey, 32*n + 2*attempt);
    v := max(1 + z/sqrt(9*d), 1e-30)^3;
    accepted := log(uniform(seed, streamKey, 64*n + 4*attempt + 2)) < z*z/2 + d*(1 - v + log(v));
  end while;
  x := d*v*exp(max(log(uniform(seed, streamKey, 64*n))/max(shape, 1e-300), -700));
  annotation (
    Documentation(info="<html>
<p>The method of Marsaglia and Tsang draws with <code>shape + 1</code>, and a power of one more uniform number
brings that down to any shape. An attempt succeeds at least 19 times in 20, so 15 are enough.</p>
<p>It suits the very small shapes of a gamma process's increments. It has the distribution of <code>gamma</code>,
but gives other numbers.</p>
</html>"));
end standardGamma;
