within FuelCellReliability.BondGraphs;
model FlowSensor "Measures the flow of a 1-junction"
  extends Interfaces.OnePort;
  Signals.RealOutput flowRate "Measured flow";
equation
  port.e = 0;
  flowRate = port.f;
  annotation (
    Documentation(info="<html>
<p>It takes no effort. Connect it to one of the junction's outputs.</p>
</html>"));
end FlowSensor;
