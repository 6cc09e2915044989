within FuelCellReliability.PetriNets;
package Validation "Nets with known answers"
  extends Icons.ExamplePackage;
  annotation (
    Documentation(info="<html>
<p>Each model's documentation says what its result should be.</p>
</html>"));
end Validation;
