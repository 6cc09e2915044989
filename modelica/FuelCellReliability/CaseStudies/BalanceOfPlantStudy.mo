within FuelCellReliability.CaseStudies;
model BalanceOfPlantStudy "A four-cell stack whose voltage decays faster after each fault of its plant"
  extends Icons.Example;
  parameter Integer seed = 1 "Seed of the random numbers";
  parameter Units.Voltage thresholds[5] = {3.8, 3.6, 3.4, 3.2, 3.0} "Limits at which to note the life";
  output Units.Voltage voltage = stack.voltage "Stack voltage";
  discrete output Units.Time lives[5](each start=0, each fixed=true) "Life at each threshold, or 0 until it ends";
  Plant.BalanceOfPlant.PowerDemand load(seed=seed) "Power demand"
    annotation (Placement(transformation(extent={{-145,130},{-115,160}})));
  Plant.BalanceOfPlant.ControlUnit control(n=4) "Control unit"
    annotation (Placement(transformation(extent={{25,115},{-25,165}})));
  Plant.BalanceOfPlant.HydrogenSupply hydrogen(seed=seed) "Hydrogen supply"
    annotation (Placement(transformation(extent={{-25,45},{25,95}})));
  Plant.BalanceOfPlant.AirSupply air(seed=seed) "Reaction air supply"
    annotation (Placement(transformation(extent={{-25,-25},{25,25}})));
  Plant.BalanceOfPlant.Cooling cooling(seed=seed) "Cooling"
    annotation (Placement(transformation(extent={{-25,-95},{25,-45}})));
  Plant.BalanceOfPlant.Humidification humidifier(seed=seed) "Humidification"
    annotation (Placement(transformation(extent={{-25,-165},{25,-115}})));
  Plant.Inspection inspection "Reveals failed sensors and a stuck valve"
    annotation (Placement(transformation(extent={{-145,-165},{-115,-135}})));
  Plant.PeriodicPurge purge "Recovers the reversible loss"
    annotation (Placement(transformation(extent={{105,-125},{135,-95}})));
  Plant.BalanceOfPlant.StackVoltage stack(damageTime=44.83*Constants.hour, seed=seed) "The stack"
    annotation (Placement(transformation(extent={{155,-70},{235,10}})));
equation
  for i in 1:5 loop
    when stack.purgedVoltage < thresholds[i] then
      lives[i] = time;
    end when;
  end for;
  connect(load.demand, control.demand) annotation (Line(points={{-113.5,145},{-27.5,145}}, color={0,0,127}));
  connect(load.demand, hydrogen.demand)
    annotation (Line(points={{-113.5,145},{-65,145},{-65,80},{-27.5,80}}, color={0,0,127}));
  connect(control.commands[1], hydrogen.command)
    annotation (Line(points={{-27.5,122.5},{-45,122.5},{-45,70},{-27.5,70}}, color={0,0,127}));
  connect(hydrogen.flowRate, control.flowRates[1])
    annotation (Line(points={{27.5,80},{45,80},{45,130},{27.5,130}}, color={0,0,127}));
  connect(hydrogen.reading, control.readings[1])
    annotation (Line(points={{27.5,70},{60,70},{60,140},{27.5,140}}, color={0,0,127}));
  connect(inspection.inspecting, hydrogen.inspecting)
    annotation (Line(points={{-113.5,-150},{-85,-150},{-85,60},{-27.5,60}}, color={255,0,255}));
  connect(load.demand, air.demand)
    annotation (Line(points={{-113.5,145},{-65,145},{-65,10},{-27.5,10}}, color={0,0,127}));
  connect(control.commands[2], air.command)
    annotation (Line(points={{-27.5,122.5},{-45,122.5},{-45,0},{-27.5,0}}, color={0,0,127}));
  connect(air.flowRate, control.flowRates[2])
    annotation (Line(points={{27.5,10},{45,10},{45,130},{27.5,130}}, color={0,0,127}));
  connect(air.reading, control.readings[2])
    annotation (Line(points={{27.5,0},{60,0},{60,140},{27.5,140}}, color={0,0,127}));
  connect(inspection.inspecting, air.inspecting)
    annotation (Line(points={{-113.5,-150},{-85,-150},{-85,-10},{-27.5,-10}}, color={255,0,255}));
  connect(load.demand, cooling.demand)
    annotation (Line(points={{-113.5,145},{-65,145},{-65,-60},{-27.5,-60}}, color={0,0,127}));
  connect(control.commands[3], cooling.command)
    annotation (Line(points={{-27.5,122.5},{-45,122.5},{-45,-70},{-27.5,-70}}, color={0,0,127}));
  connect(cooling.flowRate, control.flowRates[3])
    annotation (Line(points={{27.5,-60},{45,-60},{45,130},{27.5,130}}, color={0,0,127}));
  connect(cooling.reading, control.readings[3])
    annotation (Line(points={{27.5,-70},{60,-70},{60,140},{27.5,140}}, color={0,0,127}));
  connect(inspection.inspecting, cooling.inspecting)
    annotation (Line(points={{-113.5,-150},{-85,-150},{-85,-80},{-27.5,-80}}, color={255,0,255}));
  connect(load.demand, humidifier.demand)
    annotation (Line(points={{-113.5,145},{-65,145},{-65,-130},{-27.5,-130}}, color={0,0,127}));
  connect(control.commands[4], humidifier.command)
    annotation (Line(points={{-27.5,122.5},{-45,122.5},{-45,-140},{-27.5,-140}}, color={0,0,127}));
  connect(humidifier.flowRate, control.flowRates[4])
    annotation (Line(points={{27.5,-130},{45,-130},{45,130},{27.5,130}}, color={0,0,127}));
  connect(humidifier.reading, control.readings[4])
    annotation (Line(points={{27.5,-140},{60,-140},{60,140},{27.5,140}}, color={0,0,127}));
  connect(inspection.inspecting, humidifier.inspecting)
    annotation (Line(points={{-113.5,-150},{-27.5,-150}}, color={255,0,255}));
  connect(hydrogen.tooLittle, stack.starved)
    annotation (Line(points={{27.5,60},{110,60},{110,0},{151,0}}, color={255,0,255}));
  connect(air.tooLittle, stack.flooded) annotation (Line(points={{27.5,-10},{151,-10}}, color={255,0,255}));
  connect(air.tooMuch, stack.contaminated) annotation (Line(points={{27.5,-20},{151,-20}}, color={255,0,255}));
  connect(cooling.tooLittle, stack.hot)
    annotation (Line(points={{27.5,-80},{80,-80},{80,-30},{151,-30}}, color={255,0,255}));
  connect(humidifier.tooLittle, stack.dry)
    annotation (Line(points={{27.5,-150},{95,-150},{95,-40},{151,-40}}, color={255,0,255}));
  connect(purge.purging, stack.purging)
    annotation (Line(points={{136.5,-110},{145,-110},{145,-60},{151,-60}}, color={255,0,255}));
  annotation (
    Diagram(coordinateSystem(extent={{-160,-190},{270,190}})),
    experiment(StopTime=18001800, Interval=3600, Tolerance=1e-6),
    Documentation(info="<html>
<p>The case study of Fecarotti and Andrews, <em>Performance modelling of fuel cell systems through Petri
nets</em>. The mean times of the equipment and the ranges of the decay rates are published.
<code>stack.damageTime</code> is calibrated to the mean life at 3.8 V. All other values are assumed.</p>
</html>"));
end BalanceOfPlantStudy;
