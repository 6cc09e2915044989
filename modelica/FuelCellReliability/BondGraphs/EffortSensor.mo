within FuelCellReliability.BondGraphs;
model EffortSensor "Measures the effort of a 0-junction"
  extends Interfaces.OnePort;
  Signals.RealOutput effort "Measured effort" annotation (Placement(transformation(extent={{100,-10},{120,10}})));
equation
  port.f = 0;
  effort = port.e;
  annotation (
    defaultComponentName="sensor",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="De")}),
    Documentation(info="<html>
<p>It draws no flow.</p>
</html>"));
end EffortSensor;
