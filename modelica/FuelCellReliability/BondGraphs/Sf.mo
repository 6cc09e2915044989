within FuelCellReliability.BondGraphs;
model Sf "Source of flow"
  extends Interfaces.OnePort;
  parameter Real flowRate = 1 "Flow delivered";
equation
  port.f = -flowRate;
  annotation (
    Documentation(info="<html>
<p>Delivers its flow whatever the effort.</p>
</html>"));
end Sf;
