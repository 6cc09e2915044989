within FuelCellReliability.CaseStudies;
model UnheatedTank "A hold-up tank with two pumps and a valve that can stick"
  extends Icons.Example;
  parameter Integer seed = 1 "Seed of the random numbers";
  parameter Real levelRate(unit="m/s") = 0.6/Constants.hour "How fast one unit moves the level";
  parameter Units.Length dryLevel = -3 "Level of dry-out";
  parameter Units.Length overflowLevel = 3 "Level of overflow";
  output Units.Length level(start=0, fixed=true) "Level of the liquid";
  Plant.LevelControl control(low=-1, high=1, level=level) "Commands the three units"
    annotation (Placement(transformation(extent={{-155,-25},{-105,25}})));
  Plant.StickingUnit pump1(failureRate=1/(219*Constants.hour), seed=seed) "Duty pump"
    annotation (Placement(transformation(extent={{-65,35},{-35,65}})));
  Plant.StickingUnit pump2(failureRate=1/(175*Constants.hour), seed=seed) "Standby pump"
    annotation (Placement(transformation(extent={{-65,-15},{-35,15}})));
  Plant.StickingUnit valve(failureRate=1/(320*Constants.hour), seed=seed) "Drain valve"
    annotation (Placement(transformation(extent={{-65,-65},{-35,-35}})));
  PetriNets.Place safe(nOut=2, startTokens=1) "No accident so far"
    annotation (Placement(transformation(extent={{5,-10},{25,10}})));
  PetriNets.Place driedOut(nIn=1) "Ended by dry-out" annotation (Placement(transformation(extent={{130,15},{150,35}})));
  PetriNets.Place overflowed(nIn=1) "Ended by overflow"
    annotation (Placement(transformation(extent={{130,-35},{150,-15}})));
  PetriNets.ImmediateTransition dryOut(nIn=1, nOut=1, condition=level <= dryLevel) "Dry-out"
    annotation (Placement(transformation(extent={{75,15},{95,35}})));
  PetriNets.ImmediateTransition overflow(nIn=1, nOut=1, condition=level >= overflowLevel) "Overflow"
    annotation (Placement(transformation(extent={{75,-35},{95,-15}})));
equation
  der(level) = if safe.marked then levelRate*(pump1.on + pump2.on - valve.on) else 0;
  connect(control.pump1, pump1.command)
    annotation (Line(points={{-102.5,15},{-85,15},{-85,50},{-66.5,50}}, color={255,0,255}));
  connect(control.pump2, pump2.command) annotation (Line(points={{-102.5,0},{-66.5,0}}, color={255,0,255}));
  connect(control.valve, valve.command)
    annotation (Line(points={{-102.5,-15},{-85,-15},{-85,-50},{-66.5,-50}}, color={255,0,255}));
  connect(safe.outputs[1], dryOut.inputs[1])
    annotation (Line(points={{25,0},{50,25},{81,25}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(dryOut.outputs[1], driedOut.inputs[1])
    annotation (Line(points={{89,25},{130,25}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(safe.outputs[2], overflow.inputs[1])
    annotation (Line(points={{25,0},{50,-25},{81,-25}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(overflow.outputs[1], overflowed.inputs[1])
    annotation (Line(points={{89,-25},{130,-25}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  annotation (
    Diagram(coordinateSystem(extent={{-180,-90},{170,80}}), graphics={
      Text(extent={{-175,-83},{165,-77}},
        textString="The units move the level that the control and the transitions read.", textColor={95,95,95})}),
    experiment(StopTime=3600000, Interval=3600, Tolerance=1e-6),
    Documentation(info="<html>
<p>The benchmark of dynamic reliability, with the figures of ARCH-COMP 2018. The first accident freezes the
level.</p>
</html>"));
end UnheatedTank;
