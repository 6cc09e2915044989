within FuelCellReliability.FuelCell;
package Validation "Checks of the stack"
  extends Icons.ExamplePackage;
  annotation (
    Documentation(info="<html>
<p>Each model's documentation says what its result should be.</p>
</html>"));
end Validation;
