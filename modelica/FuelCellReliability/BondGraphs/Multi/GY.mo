within FuelCellReliability.BondGraphs.Multi;
model GY "Gyrator between two multi-bonds"
  extends Interfaces.MultiTwoPort;
  parameter Real modulus[nA, nB] = fill(1, nA, nB) "Efforts at a per flows at b";
equation
  a.e = -modulus*b.f;
  b.e = transpose(modulus)*a.f;
  annotation (
    defaultComponentName="gyrator",
    Icon(graphics={
      Text(extent={{-80,-60},{80,60}}, textString="GY"),
      Line(points={{-50,-58},{50,-58}}, thickness=0.5)}),
    Documentation(info="<html>
<p>e<sub>a</sub> = G f<sub>b</sub> and e<sub>b</sub> = G<sup>T</sup> f<sub>a</sub>, with power passing from
a to b.</p>
</html>"));
end GY;
