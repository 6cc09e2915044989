within FuelCellReliability.BondGraphs.Multi;
model R "Resistive field"
  extends Interfaces.MultiOnePort;
  parameter Real resistance[n, n] = identity(n) "Efforts per flows";
equation
  port.e = resistance*port.f;
  annotation (
    defaultComponentName="resistor",
    Icon(graphics={
      Text(extent={{-80,-60},{80,60}}, textString="R"),
      Line(points={{-50,-58},{50,-58}}, thickness=0.5)}),
    Documentation(info="<html>
<p>e = R f</p>
</html>"));
end R;
