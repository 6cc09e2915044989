within FuelCellReliability.BondGraphs.Multi;
model TF "Transformer between two multi-bonds"
  extends Interfaces.MultiTwoPort;
  parameter Real modulus[nA, nB] = fill(1, nA, nB) "Efforts at a per efforts at b";
equation
  a.e = modulus*b.e;
  -b.f = transpose(modulus)*a.f;
  annotation (
    defaultComponentName="transformer",
    Icon(graphics={
      Text(extent={{-80,-60},{80,60}}, textString="TF"),
      Line(points={{-50,-58},{50,-58}}, thickness=0.5)}),
    Documentation(info="<html>
<p>e<sub>a</sub> = M e<sub>b</sub> and f<sub>b</sub> = M<sup>T</sup> f<sub>a</sub>, with power passing from
a to b.</p>
</html>"));
end TF;
