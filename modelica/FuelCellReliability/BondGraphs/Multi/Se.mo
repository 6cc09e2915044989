within FuelCellReliability.BondGraphs.Multi;
model Se "Source of efforts"
  extends Interfaces.MultiOnePort;
  parameter Real effort[n] = ones(n) "Efforts imposed";
equation
  port.e = effort;
  annotation (
    defaultComponentName="source",
    Icon(graphics={
      Text(extent={{-80,-60},{80,60}}, textString="Se"),
      Line(points={{-50,-58},{50,-58}}, thickness=0.5)}),
    Documentation(info="<html>
<p>Imposes its efforts whatever the flows.</p>
</html>"));
end Se;
