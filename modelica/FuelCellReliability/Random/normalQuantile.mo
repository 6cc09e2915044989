within FuelCellReliability.Random;
function normalQuantile "Quantile of the standard normal distribution"
  extends Icons.Function;
  input Real u "Probability, between 0 and 1";
  output Real z "The number below which that share lies";
algorithm
  z := if u < 0.5 then -inverseLogNormalTail(log(u)) else inverseLogNormalTail(log(1 - u));
  annotation (
    Documentation(info="<html>
<p>It turns a uniform number into a normal one.</p>
</html>"));
end normalQuantile;
