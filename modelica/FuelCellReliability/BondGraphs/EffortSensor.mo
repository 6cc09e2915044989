within FuelCellReliability.BondGraphs;
model EffortSensor "Measures the effort of a 0-junction"
  extends Interfaces.OnePort;
  Signals.RealOutput effort "Measured effort";
equation
  port.f = 0;
  effort = port.e;
  annotation (
    Documentation(info="<html>
<p>It draws no flow.</p>
</html>"));
end EffortSensor;
