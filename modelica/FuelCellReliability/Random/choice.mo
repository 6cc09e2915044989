within FuelCellReliability.Random;
function choice "Picks an index by its probability"
  extends Icons.Function;
  input Real u "Uniform number";
  input Real probabilities[:] "Chance of each index; only the ratios count";
  output Integer index "The one picked";
protected
  Real left = u*sum(probabilities);
algorithm
  index := 1;
  for k in 1:size(probabilities, 1) loop
    if left > 0 and probabilities[k] > 0 then
      index := k;
    end if;
    left := left - probabilities[k];
  end for;
  annotation (
    Documentation(info="<html>
<p>The indices divide the range of u in their order.</p>
</html>"));
end choice;
