within FuelCellReliability.BondGraphs;
package Validation "Bond graphs with closed-form solutions"
  extends Icons.ExamplePackage;
  annotation (
    Documentation(info="<html>
<p>Each model's documentation says what its result should be.</p>
</html>"));
end Validation;
