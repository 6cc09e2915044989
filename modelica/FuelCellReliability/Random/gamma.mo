within FuelCellReliability.Random;
function gamma "The n-th gamma-distributed number of a stream, with a scale of 1"
  extends Icons.Function;
  input Integer seed "Seed of the run";
  input Real streamKey "Whole number below 2^50 that names the stream";
  input Integer n "Count of the draw";
  input Real shape "Positive shape";
  output Real x "Random number";
protected
  constant Real stride = 1099511627791.0 "From one side stream to the next";
  constant Real keys = 1125899906842624.0 "2^50";
  Real d = (if shape < 1 then shape + 1 else shape) - 1/3;
  Real key = streamKey;
  Real z;
  Real v = 1;
  Boolean accepted = false;
algorithm
  while not accepted loop
    key := mod(key + stride, keys);
    z := normalQuantile(uniform(seed, key, n));
    key := mod(key + stride, keys);
    v := (1 + z/sqrt(9*d))^3;
    if v > 0 then
      accepted := log(uniform(seed, key, n)) < 0.5*z*z + d*(1 - v + log(v));
    end if;
  end while;
  x := d*v*(if shape < 1 then uniform(seed, streamKey, n)^(1/shape) else 1);
  annotation (
    Documentation(info="<html>
<p>Marsaglia and Tsang's rejection method. Its trials come from side streams, so the n-th number does not depend
on how many trials the earlier ones took.</p>
</html>"));
end gamma;
