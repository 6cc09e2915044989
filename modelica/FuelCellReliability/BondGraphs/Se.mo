within FuelCellReliability.BondGraphs;
model Se "Source of effort"
  extends Interfaces.OnePort;
  parameter Real effort = 1 "Effort imposed";
equation
  port.e = effort;
  annotation (
    defaultComponentName="source",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="Se")}),
    Documentation(info="<html>
<p>Imposes its effort whatever the flow.</p>
</html>"));
end Se;
