within FuelCellReliability.BondGraphs;
model FlowSensor "Measures the flow of a 1-junction"
  extends Interfaces.OnePort;
  Signals.RealOutput flowRate "Measured flow" annotation (Placement(transformation(extent={{100,-10},{120,10}})));
equation
  port.e = 0;
  flowRate = port.f;
  annotation (
    defaultComponentName="sensor",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="Df")}),
    Documentation(info="<html>
<p>It takes no effort. Connect it to one of the junction's outputs.</p>
</html>"));
end FlowSensor;
