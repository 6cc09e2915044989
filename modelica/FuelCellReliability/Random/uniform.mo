within FuelCellReliability.Random;
function uniform "The n-th number of a stream, uniform between 0 and 1 and equal to neither"
  extends Icons.Function;
  input Integer seed "Seed of the run";
  input Real streamKey "Whole number below 2^50 that names the stream";
  input Integer n "Count of the draw";
  output Real u "Random number";
protected
  constant Real p = 33554393 "Prime below 2^25";
  constant Real q = 33554383 "Another prime below 2^25";
  Real roundKey[4];
  Real left;
  Real right;
  Real x;
algorithm
  left := mod(seed + 2147483648.0, p);
  right := mod(n, p);
  roundKey := {div(streamKey, 33554432.0), mod(streamKey, 33554432.0), div(seed + 2147483648.0, p), div(n, p)};
  for pass in 1:3 loop
    for k in 1:4 loop
      x := right + roundKey[k];
      x := mod(left + mod(x*x, q)*(x + 1299709*(4*pass + k - 4)) + 7919*pass + k, p);
      left := right;
      right := x;
    end for;
  end for;
  u := (left*p + right + 0.5)/(p*p);
  annotation (
    Documentation(info="<html>
<p>A counter-based generator: twelve Feistel rounds scramble the seed and the count, with the stream as the
key. Each round multiplies modulo two different primes, so neighbouring seeds, streams and counts give
unrelated numbers. The result has 50 random bits.</p>
</html>"));
end uniform;
