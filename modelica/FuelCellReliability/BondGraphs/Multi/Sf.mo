within FuelCellReliability.BondGraphs.Multi;
model Sf "Source of flows"
  extends Interfaces.MultiOnePort;
  parameter Real flowRate[n] = ones(n) "Flows delivered";
equation
  port.f = -flowRate;
  annotation (
    defaultComponentName="source",
    Icon(graphics={
      Text(extent={{-80,-60},{80,60}}, textString="Sf"),
      Line(points={{-50,-58},{50,-58}}, thickness=0.5)}),
    Documentation(info="<html>
<p>Delivers its flows whatever the efforts.</p>
</html>"));
end Sf;
