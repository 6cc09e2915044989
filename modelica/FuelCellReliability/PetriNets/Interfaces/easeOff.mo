within FuelCellReliability.PetriNets.Interfaces;
function easeOff "Rises from 0 with a slope, and reaches 1 without a kink"
  extends Icons.Function;
  input Real x "The rise lies between 0 and 1";
  output Real y "Result";
algorithm
  y := 1 - (1 - max(0, min(1, x)))^2;
  annotation (
    Documentation(info="<html>
<p>The slope at 0 lets a place run quite empty. A solver would crawl if a state came to rest on a kink at 1.</p>
</html>"));
end easeOff;
