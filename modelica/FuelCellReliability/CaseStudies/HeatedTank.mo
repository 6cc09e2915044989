within FuelCellReliability.CaseStudies;
model HeatedTank "A heated hold-up tank whose units fail faster when it is hot"
  extends Icons.Example;
  parameter Integer seed = 1 "Seed of the random numbers";
  parameter Real levelRate(unit="m/s") = 1.5/Constants.hour "How fast one unit moves the level"
    annotation (Dialog(group="Level"));
  parameter Units.Length dryLevel = 4 "Level of dry-out" annotation (Dialog(group="Level"));
  parameter Units.Length overflowLevel = 10 "Level of overflow" annotation (Dialog(group="Level"));
  parameter Units.Temperature hotTemperature = 373.15 "Temperature of overheating"
    annotation (Dialog(group="Temperature"));
  parameter Units.Temperature inletTemperature = 288.15 "Temperature of the pumped liquid"
    annotation (Dialog(group="Temperature"));
  parameter Real heating(unit="K.m/s") = 23.88915/Constants.hour "Heat flow over the heat capacity of a metre"
    annotation (Dialog(group="Temperature"));
  parameter Units.Temperature referenceTemperature = 293.15 "Temperature at which the base rates hold"
    annotation (Dialog(group="Failure rates"));
  parameter Real hotSlope(unit="1/K") = 0.05756 "Growth of the failure rates with heat"
    annotation (Dialog(group="Failure rates"));
  parameter Real coldSlope(unit="1/K") = 0.2301 "Growth of the failure rates with cold"
    annotation (Dialog(group="Failure rates"));
  parameter Units.Fraction hotShare = 3.0295/3.7873 "Share of the base rates that grows with heat"
    annotation (Dialog(group="Failure rates"));
  output Units.Temperature T(start=304.0761, fixed=true) "Temperature of the liquid";
  Real stress(unit="1") "Failure rates over their base values";
  output Units.Length level(start=7, fixed=true) "Level of the liquid";
  Plant.LevelControl control(low=6, high=8, level=level) "Commands the three units"
    annotation (Placement(transformation(extent={{-155,-25},{-105,25}})));
  Plant.StressedStickingUnit pump1(failureRate=1/(438*Constants.hour), stress=stress, seed=seed) "Duty pump"
    annotation (Placement(transformation(extent={{-65,35},{-35,65}})));
  Plant.StressedStickingUnit pump2(failureRate=1/(350*Constants.hour), stress=stress, seed=seed) "Standby pump"
    annotation (Placement(transformation(extent={{-65,-15},{-35,15}})));
  Plant.StressedStickingUnit valve(failureRate=1/(640*Constants.hour), stress=stress, seed=seed) "Drain valve"
    annotation (Placement(transformation(extent={{-65,-65},{-35,-35}})));
  PetriNets.Place safe(nOut=3, startTokens=1) "No accident so far"
    annotation (Placement(transformation(extent={{5,-10},{25,10}})));
  PetriNets.Place driedOut(nIn=1) "Ended by dry-out" annotation (Placement(transformation(extent={{130,40},{150,60}})));
  PetriNets.Place overflowed(nIn=1) "Ended by overflow"
    annotation (Placement(transformation(extent={{130,-10},{150,10}})));
  PetriNets.Place overheated(nIn=1) "Ended by overheating"
    annotation (Placement(transformation(extent={{130,-60},{150,-40}})));
  PetriNets.ImmediateTransition dryOut(nIn=1, nOut=1, condition=level <= dryLevel) "Dry-out"
    annotation (Placement(transformation(extent={{75,40},{95,60}})));
  PetriNets.ImmediateTransition overflow(nIn=1, nOut=1, condition=level >= overflowLevel) "Overflow"
    annotation (Placement(transformation(extent={{75,-10},{95,10}})));
  PetriNets.ImmediateTransition overheating(nIn=1, nOut=1, condition=T >= hotTemperature) "Overheating"
    annotation (Placement(transformation(extent={{75,-60},{95,-40}})));
equation
  der(level) = if safe.marked then levelRate*(pump1.on + pump2.on - valve.on) else 0;
  der(T) = if safe.marked then (levelRate*(pump1.on + pump2.on)*(inletTemperature - T) + heating)/level else 0;
  stress = hotShare*exp(hotSlope*(T - referenceTemperature))
    + (1 - hotShare)*exp(-coldSlope*(T - referenceTemperature));
  connect(control.pump1, pump1.command)
    annotation (Line(points={{-102.5,15},{-85,15},{-85,50},{-66.5,50}}, color={255,0,255}));
  connect(control.pump2, pump2.command) annotation (Line(points={{-102.5,0},{-66.5,0}}, color={255,0,255}));
  connect(control.valve, valve.command)
    annotation (Line(points={{-102.5,-15},{-85,-15},{-85,-50},{-66.5,-50}}, color={255,0,255}));
  connect(safe.outputs[1], dryOut.inputs[1])
    annotation (Line(points={{25,0},{50,50},{81,50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(dryOut.outputs[1], driedOut.inputs[1])
    annotation (Line(points={{89,50},{130,50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(safe.outputs[2], overflow.inputs[1])
    annotation (Line(points={{25,0},{81,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(overflow.outputs[1], overflowed.inputs[1])
    annotation (Line(points={{89,0},{130,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(safe.outputs[3], overheating.inputs[1])
    annotation (Line(points={{25,0},{50,-50},{81,-50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(overheating.outputs[1], overheated.inputs[1])
    annotation (Line(points={{89,-50},{130,-50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  annotation (
    Diagram(coordinateSystem(extent={{-180,-90},{170,80}}), graphics={
      Text(extent={{-175,-83},{165,-77}},
        textString="The units move the level and the temperature that sets their stress.", textColor={95,95,95})}),
    experiment(StopTime=3600000, Interval=3600, Tolerance=1e-6),
    Documentation(info="<html>
<p>The benchmark of Zhang, de Saporta, Dufour and Deleuze (2013). Each stuck mode has half of a unit's rate. The
first accident freezes the level and the temperature.</p>
</html>"));
end HeatedTank;
