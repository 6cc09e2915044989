within FuelCellReliability.Plant.BalanceOfPlant;
model Cooling "A fan and a sensor"
  extends Subsystem;
  Fan fan(seed=seed) "Blows the cooling air" annotation (Placement(transformation(extent={{-60,20},{-20,60}})));
equation
  connect(command, fan.command) annotation (Line(points={{-110,40},{-62,40}}, color={0,0,127}));
  connect(fan.flowRate, flowRate) annotation (Line(points={{-18,40},{110,40}}, color={0,0,127}));
  annotation (
    defaultComponentName="cooling",
    Icon(graphics={Text(extent={{-92,58},{48,94}}, textString="cooling", horizontalAlignment=TextAlignment.Left)}),
    Diagram(coordinateSystem(extent={{-140,-100},{140,100}})),
    Documentation(info="<html>
<p>The paper only names this subsystem. Its parts are assumed.</p>
</html>"));
end Cooling;
