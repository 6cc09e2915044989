within FuelCellReliability.BondGraphs;
model Sf "Source of flow"
  extends Interfaces.OnePort;
  parameter Real flowRate = 1 "Flow delivered";
equation
  port.f = -flowRate;
  annotation (
    defaultComponentName="source",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="Sf")}),
    Documentation(info="<html>
<p>Delivers its flow whatever the effort.</p>
</html>"));
end Sf;
