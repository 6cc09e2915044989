within FuelCellReliability.BondGraphs;
model GY "Gyrator"
  extends Interfaces.TwoPort;
  parameter Real modulus = 1 "Effort on one side per flow on the other";
equation
  a.e = -modulus*b.f;
  b.e = modulus*a.f;
  annotation (
    defaultComponentName="gyrator",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="GY")}),
    Documentation(info="<html>
<p>e<sub>a</sub> = r f<sub>b</sub> and e<sub>b</sub> = r f<sub>a</sub>, with power passing from a to b.</p>
</html>"));
end GY;
