within FuelCellReliability.Random;
function truncatedNormalQuantile "Quantile of the standard normal distribution confined to a range"
  extends Icons.Function;
  input Real u "Probability, between 0 and 1";
  input Real low "Lower limit";
  input Real high "Upper limit";
  output Real z "The number below which that share lies";
protected
  Boolean mirrored = low + high < 0 "Only the upper tail is accurate, so a range below zero is mirrored";
  Real near = logNormalTail(if mirrored then -high else low);
  Real far = logNormalTail(if mirrored then -low else high);
  Real share = if mirrored then 1 - u else u;
algorithm
  z := (if mirrored then -1 else 1)*inverseLogNormalTail(near + log(1 - share + share*exp(far - near)));
  annotation (
    Documentation(info="<html>
<p>It works with logarithms, so the range may lie far in a tail.</p>
</html>"));
end truncatedNormalQuantile;
