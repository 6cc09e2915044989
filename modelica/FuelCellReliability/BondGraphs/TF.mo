within FuelCellReliability.BondGraphs;
model TF "Transformer"
  extends Interfaces.TwoPort;
  parameter Real modulus = 1 "Effort at a per effort at b";
equation
  a.e = modulus*b.e;
  -b.f = modulus*a.f;
  annotation (
    defaultComponentName="transformer",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="TF")}),
    Documentation(info="<html>
<p>e<sub>a</sub> = m e<sub>b</sub> and f<sub>b</sub> = m f<sub>a</sub>, with power passing from a to b.</p>
</html>"));
end TF;
