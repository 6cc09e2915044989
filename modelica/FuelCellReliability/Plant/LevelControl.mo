within FuelCellReliability.Plant;
model LevelControl "Switches two pumps and a drain valve to keep a level between two marks"
  extends Icons.Box;
  parameter Units.Length low "At this level both pumps go on and the valve off";
  parameter Units.Length high "At this level both pumps go off and the valve on";
  Signals.RealInput level(unit="m") "The level"
    annotation (Placement(transformation(extent={{-160,-10},{-140,10}}),
      iconTransformation(extent={{-120,-10},{-100,10}})));
  Signals.BooleanOutput pump1 "Command to the duty pump"
    annotation (Placement(transformation(extent={{105,30},{125,50}}), iconTransformation(extent={{100,50},{120,70}})));
  Signals.BooleanOutput pump2 "Command to the standby pump"
    annotation (Placement(transformation(extent={{105,-10},{125,10}}),
      iconTransformation(extent={{100,-10},{120,10}})));
  Signals.BooleanOutput valve "Command to the valve"
    annotation (Placement(transformation(extent={{105,-50},{125,-30}}),
      iconTransformation(extent={{100,-70},{120,-50}})));
  PetriNets.Place steady(nOut=2, startTokens=1) "The duty pump and the valve are on"
    annotation (Placement(transformation(extent={{-120,-10},{-100,10}})));
  PetriNets.Place filling(nIn=2, nOut=1) "Both pumps are on"
    annotation (Placement(transformation(extent={{-10,40},{10,60}})));
  PetriNets.Place draining(nIn=2, nOut=1) "The valve is on"
    annotation (Placement(transformation(extent={{-10,-60},{10,-40}})));
  PetriNets.ImmediateTransition firstFill(nIn=1, nOut=1, condition=isLow) "Steady to filling"
    annotation (Placement(transformation(extent={{-65,40},{-45,60}})));
  PetriNets.ImmediateTransition firstDrain(nIn=1, nOut=1, condition=isHigh) "Steady to draining"
    annotation (Placement(transformation(extent={{-65,-60},{-45,-40}})));
  PetriNets.ImmediateTransition refill(nIn=1, nOut=1, condition=isLow) "Draining to filling"
    annotation (Placement(transformation(extent={{10,-10},{-10,10}})));
  PetriNets.ImmediateTransition drain(nIn=1, nOut=1, condition=isHigh) "Filling to draining"
    annotation (Placement(transformation(extent={{45,40},{65,60}})));
protected
  Boolean isLow = level <= low "At the lower mark";
  Boolean isHigh = level >= high "At the upper mark";
initial equation
  assert(high > low, "The upper mark of a level control must lie above the lower one.");
equation
  pump1 = not draining.marked;
  pump2 = filling.marked;
  valve = not filling.marked;
  connect(steady.outputs[1], firstFill.inputs[1])
    annotation (Line(points={{-100,0},{-80,50},{-59,50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(steady.outputs[2], firstDrain.inputs[1])
    annotation (Line(points={{-100,0},{-80,-50},{-59,-50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(firstFill.outputs[1], filling.inputs[1])
    annotation (Line(points={{-51,50},{-10,50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(firstDrain.outputs[1], draining.inputs[1])
    annotation (Line(points={{-51,-50},{-10,-50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(draining.outputs[1], refill.inputs[1])
    annotation (Line(points={{10,-50},{25,-50},{25,0},{4,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(refill.outputs[1], filling.inputs[2])
    annotation (Line(points={{-4,0},{-30,0},{-30,35},{-10,50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(filling.outputs[1], drain.inputs[1])
    annotation (Line(points={{10,50},{51,50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(drain.outputs[1], draining.inputs[2])
    annotation (Line(points={{59,50},{80,50},{80,-80},{-30,-80},{-30,-65},{-10,-50}}, arrow={Arrow.None,Arrow.Filled},
      arrowSize=4));
  annotation (
    defaultComponentName="control",
    Icon(graphics={
      Rectangle(extent={{-75,-50},{-15,10}}, lineColor={0,127,255}, fillColor={213,232,255},
        fillPattern=FillPattern.Solid),
      Line(points={{-75,50},{-75,-50},{-15,-50},{-15,50}}),
      Text(extent={{0,49},{95,71}}, textString="pump1", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right),
      Text(extent={{0,-11},{95,11}}, textString="pump2", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right),
      Text(extent={{0,-71},{95,-49}}, textString="valve", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right)}),
    Diagram(coordinateSystem(extent={{-180,-90},{140,80}})),
    Documentation(info="<html>
<p>The control law of the hold-up tank benchmark. It never returns to the steady state.</p>
</html>"));
end LevelControl;
