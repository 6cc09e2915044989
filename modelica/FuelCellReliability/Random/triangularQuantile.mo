within FuelCellReliability.Random;
function triangularQuantile "Quantile of a triangular distribution between 0 and 1"
  extends Icons.Function;
  input Real u "Probability, between 0 and 1";
  input Real mode "Position of the peak";
  output Real x "The number below which that share lies";
algorithm
  x := if u < mode then sqrt(u*mode) else 1 - sqrt((1 - u)*(1 - mode));
  annotation (
    Documentation(info="<html>
<p>It turns a uniform number into a triangular one.</p>
</html>"));
end triangularQuantile;
