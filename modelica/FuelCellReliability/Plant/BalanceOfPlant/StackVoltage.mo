within FuelCellReliability.Plant.BalanceOfPlant;
model StackVoltage "A voltage that falls along straight lines, and partly recovers at each purge"
  extends Icons.Box;
  extends Random.Stream;
  constant Units.VoltageRate microvoltPerHour = 1e-6/3600 "Unit of the published rates";
  parameter Units.Voltage startVoltage = 4 "Voltage of the new stack";
  parameter Units.Voltage limit = 3.8 "Life ends at the first purge that leaves the voltage below this";
  parameter Units.VoltageRate normalLow(min=0) = microvoltPerHour "Smallest decay rate in normal operation";
  parameter Units.VoltageRate normalHigh(min=0) = 10*microvoltPerHour "Largest decay rate in normal operation";
  parameter Units.Time settlingTime(min=0) = Constants.hour "Mean time in which a reversible loss turns permanent";
  parameter Units.Time damageTime(min=0) "Exposure after which a condition's whole rate stays for good";
  Signals.BooleanInput purging "True during a purge"
    annotation (Placement(transformation(extent={{-120,-125},{-100,-105}}),
      iconTransformation(extent={{-120,-85},{-100,-65}})));
  Signals.BooleanInput hot "The stack is too hot"
    annotation (Placement(transformation(extent={{-120,-45},{-100,-25}}),
      iconTransformation(extent={{-120,-10},{-100,10}})));
  Signals.BooleanInput dry "The gases are too dry"
    annotation (Placement(transformation(extent={{-120,-90},{-100,-70}}),
      iconTransformation(extent={{-120,-35},{-100,-15}})));
  Signals.BooleanInput flooded "Water builds up"
    annotation (Placement(transformation(extent={{-120,45},{-100,65}}),
      iconTransformation(extent={{-120,40},{-100,60}})));
  Signals.BooleanInput contaminated "Impurities come in"
    annotation (Placement(transformation(extent={{-120,0},{-100,20}}),
      iconTransformation(extent={{-120,15},{-100,35}})));
  Signals.BooleanInput starved "Hydrogen is short"
    annotation (Placement(transformation(extent={{-120,90},{-100,110}}),
      iconTransformation(extent={{-120,65},{-100,85}})));
  Signals.RealOutput voltage(unit="V") "Stack voltage"
    annotation (Placement(transformation(extent={{100,-60},{120,-40}}),
      iconTransformation(extent={{100,-10},{120,10}})));
  discrete Units.Voltage purgedVoltage(start=startVoltage, fixed=true) "Voltage after the latest purge";
  discrete Units.VoltageRate rate "Present decay rate";
  AdverseCondition highTemperature(low=16*microvoltPerHour, high=40*microvoltPerHour, damageTime=damageTime,
    seed=seed) "The stack is too hot" annotation (Placement(transformation(extent={{-65,-50},{-35,-20}})));
  AdverseCondition dryOperation(low=14*microvoltPerHour, high=200*microvoltPerHour, damageTime=damageTime,
    seed=seed) "The gases are too dry" annotation (Placement(transformation(extent={{-65,-95},{-35,-65}})));
  AdverseCondition flooding(low=14*microvoltPerHour, high=160*microvoltPerHour, damageTime=damageTime,
    seed=seed) "Water builds up" annotation (Placement(transformation(extent={{-65,40},{-35,70}})));
  AdverseCondition contamination(low=1*microvoltPerHour, high=12*microvoltPerHour, damageTime=damageTime,
    seed=seed) "Impurities come in" annotation (Placement(transformation(extent={{-65,-5},{-35,25}})));
  AdverseCondition starvation(low=50*microvoltPerHour, high=180*microvoltPerHour, damageTime=damageTime,
    seed=seed) "Hydrogen is short" annotation (Placement(transformation(extent={{-65,85},{-35,115}})));
  PetriNets.Place sound(nOut=1, startTokens=1) "Every purge has lifted the voltage over the limit"
    annotation (Placement(transformation(extent={{0,0},{20,20}})));
  PetriNets.Place worn(nIn=1) "The life has ended" annotation (Placement(transformation(extent={{100,0},{120,20}})));
  PetriNets.ImmediateTransition wearOut(nIn=1, nOut=1, condition=purgedVoltage < limit) "A purge falls short"
    annotation (Placement(transformation(extent={{50,0},{70,20}})));
protected
  parameter Units.VoltageRate normalRate(fixed=false) "This stack's decay rate in normal operation";
  Boolean odd "Flips whenever an episode starts or ends";
  Integer changes(start=0, fixed=true) "Starts and ends of episodes so far";
  discrete Units.Time since(start=0, fixed=true) "Start of the present straight line";
  discrete Units.Voltage loss(start=0, fixed=true) "Whole loss at that time";
  discrete Units.Voltage reversible(start=0, fixed=true) "Its reversible part, before any purge at that time";
  Boolean purged(start=false, fixed=true) "The line starts at a purge";
initial equation
  assert(settlingTime > 0, "The settling time of the reversible loss must be positive.");
  normalRate = normalLow + (normalHigh - normalLow)*Random.uniform(seed, streamKey, 1);
  pre(rate) = normalRate;
  pre(odd) = false;
equation
  changes = pre(highTemperature.onset.firings) + pre(highTemperature.relief.firings)
    + pre(dryOperation.onset.firings) + pre(dryOperation.relief.firings)
    + pre(flooding.onset.firings) + pre(flooding.relief.firings)
    + pre(contamination.onset.firings) + pre(contamination.relief.firings)
    + pre(starvation.onset.firings) + pre(starvation.relief.firings);
  odd = pre(odd) <> (changes > pre(changes));
  when {purging, odd, not odd} then
    reversible = pre(rate)*settlingTime + ((if pre(purged) then 0 else pre(reversible)) - pre(rate)*settlingTime)
      *exp(-(time - pre(since))/settlingTime);
    purged = purging;
    loss = pre(loss) + pre(rate)*(time - pre(since)) - (if purging then reversible else 0);
    purgedVoltage = if purging then startVoltage - loss else pre(purgedVoltage);
    since = time;
    rate = normalRate
      + highTemperature.rate + highTemperature.lastingRate
      + dryOperation.rate + dryOperation.lastingRate
      + flooding.rate + flooding.lastingRate
      + contamination.rate + contamination.lastingRate
      + starvation.rate + starvation.lastingRate;
  end when;
  voltage = startVoltage - loss - rate*(time - since);
  connect(hot, highTemperature.active) annotation (Line(points={{-110,-35},{-66.5,-35}}, color={255,0,255}));
  connect(dry, dryOperation.active) annotation (Line(points={{-110,-80},{-66.5,-80}}, color={255,0,255}));
  connect(flooded, flooding.active) annotation (Line(points={{-110,55},{-66.5,55}}, color={255,0,255}));
  connect(contaminated, contamination.active) annotation (Line(points={{-110,10},{-66.5,10}}, color={255,0,255}));
  connect(starved, starvation.active) annotation (Line(points={{-110,100},{-66.5,100}}, color={255,0,255}));
  connect(sound.outputs[1], wearOut.inputs[1])
    annotation (Line(points={{20,10},{56,10}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(wearOut.outputs[1], worn.inputs[1])
    annotation (Line(points={{64,10},{100,10}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  annotation (
    defaultComponentName="stack",
    Icon(graphics={
      Line(points={{15,50},{15,-50},{90,-50}}, color={95,95,95}),
      Line(points={{15,35},{38,15},{38,25},{61,-5},{61,5},{85,-35}}, color={191,0,0}),
      Text(extent={{-95,64},{0,86}}, textString="starved", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Left),
      Text(extent={{-95,39},{0,61}}, textString="flooded", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Left),
      Text(extent={{-95,14},{0,36}}, textString="contaminated", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Left),
      Text(extent={{-95,-11},{0,11}}, textString="hot", textColor={95,95,95}, horizontalAlignment=TextAlignment.Left),
      Text(extent={{-95,-36},{0,-14}}, textString="dry", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Left),
      Text(extent={{-95,-86},{0,-64}}, textString="purging", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Left)}),
    Diagram(coordinateSystem(extent={{-140,-140},{140,130}})),
    Documentation(info="<html>
<p>The ranges of the rates are those of Table 2 of the paper, and the rates of simultaneous conditions add up.</p>
<p>All loss is reversible at first and turns permanent at the rate 1/<code>settlingTime</code>. A purge recovers
what is still reversible. The paper gives no law for the recovery; this one is assumed. It is solved in closed
form from event to event, so the model has no continuous state.</p>
</html>"));
end StackVoltage;
