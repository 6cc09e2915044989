within FuelCellReliability.Plant.BalanceOfPlant;
model Humidification "A pump and a sensor"
  extends Subsystem;
  Pump pump(seed=seed) "Feeds water to the humidifier"
    annotation (Placement(transformation(extent={{-60,20},{-20,60}})));
equation
  connect(command, pump.command) annotation (Line(points={{-110,40},{-62,40}}, color={0,0,127}));
  connect(pump.flowRate, flowRate) annotation (Line(points={{-18,40},{110,40}}, color={0,0,127}));
  annotation (
    defaultComponentName="humidifier",
    Icon(graphics={Text(extent={{-92,58},{48,94}}, textString="water", horizontalAlignment=TextAlignment.Left)}),
    Diagram(coordinateSystem(extent={{-140,-100},{140,100}})),
    Documentation(info="<html>
<p>The paper only names this subsystem. Its parts are assumed.</p>
</html>"));
end Humidification;
