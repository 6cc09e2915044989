within FuelCellReliability.Plant.BalanceOfPlant;
model HydrogenSupply "A valve and a flow sensor"
  extends Subsystem;
  Valve valve(seed=seed) "Lets hydrogen out of the tank"
    annotation (Placement(transformation(extent={{-60,20},{-20,60}})));
equation
  connect(command, valve.command) annotation (Line(points={{-110,40},{-62,40}}, color={0,0,127}));
  connect(inspecting, valve.inspecting)
    annotation (Line(points={{-110,-32},{-85,-32},{-85,28},{-62,28}}, color={255,0,255}));
  connect(valve.flowRate, flowRate) annotation (Line(points={{-18,40},{110,40}}, color={0,0,127}));
  annotation (
    defaultComponentName="hydrogen",
    Icon(graphics={Text(extent={{-92,58},{48,94}}, textString="H2", horizontalAlignment=TextAlignment.Left)}),
    Diagram(coordinateSystem(extent={{-140,-100},{140,100}})),
    Documentation(info="<html>
<p>Figure 5 of the paper, drawn from its text.</p>
</html>"));
end HydrogenSupply;
