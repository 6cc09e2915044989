within FuelCellReliability.Plant;
model ValveHealth "A valve works until one of four failure modes occurs"
  extends Icons.Box;
  extends Icons.Die;
  parameter Integer seed "The model's seed: enter seed" annotation (choices(choice=seed "The model's seed"));
  parameter Units.Rate failureRate(min=0) = 20e-6/Constants.hour "Rate of each failure mode";
  Signals.BooleanOutput isBlocking "The valve cannot open fully"
    annotation (Placement(transformation(extent={{100,45},{120,65}}), iconTransformation(extent={{100,30},{120,50}})));
  Signals.BooleanOutput isPassing "The valve cannot close fully"
    annotation (Placement(transformation(extent={{100,-5},{120,15}}), iconTransformation(extent={{100,-10},{120,10}})));
  Signals.BooleanOutput isFrozen "The valve cannot move"
    annotation (Placement(transformation(extent={{100,-105},{120,-85}}),
      iconTransformation(extent={{100,-50},{120,-30}})));
  Signals.RealOutput leakage(unit="1") "1 while the valve leaks to the outside"
    annotation (Placement(transformation(extent={{100,-55},{120,-35}}),
      iconTransformation(extent={{100,-90},{120,-70}})));
  PetriNets.Place working(nOut=4, startTokens=1) "No fault"
    annotation (Placement(transformation(extent={{-100,-10},{-80,10}})));
  PetriNets.Place blocking(nIn=1) "Valve blocking" annotation (Placement(transformation(extent={{40,65},{60,85}})));
  PetriNets.Place passing(nIn=1) "Internal passing" annotation (Placement(transformation(extent={{40,15},{60,35}})));
  PetriNets.Place leaking(nIn=1) "External leak" annotation (Placement(transformation(extent={{40,-35},{60,-15}})));
  PetriNets.Place frozen(nIn=1) "Failure to operate" annotation (Placement(transformation(extent={{40,-85},{60,-65}})));
  PetriNets.ExponentialTransition T1(nIn=1, nOut=1, rate=failureRate, seed=seed) "Starts to block"
    annotation (Placement(transformation(extent={{-20,65},{0,85}})));
  PetriNets.ExponentialTransition T2(nIn=1, nOut=1, rate=failureRate, seed=seed) "Starts to pass"
    annotation (Placement(transformation(extent={{-20,15},{0,35}})));
  PetriNets.ExponentialTransition T3(nIn=1, nOut=1, rate=failureRate, seed=seed) "Starts to leak"
    annotation (Placement(transformation(extent={{-20,-35},{0,-15}})));
  PetriNets.ExponentialTransition T4(nIn=1, nOut=1, rate=failureRate, seed=seed) "Freezes"
    annotation (Placement(transformation(extent={{-20,-85},{0,-65}})));
equation
  connect(working.outputs[1], T1.inputs[1])
    annotation (Line(points={{-80,0},{-14,75}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(working.outputs[2], T2.inputs[1])
    annotation (Line(points={{-80,0},{-14,25}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(working.outputs[3], T3.inputs[1])
    annotation (Line(points={{-80,0},{-14,-25}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(working.outputs[4], T4.inputs[1])
    annotation (Line(points={{-80,0},{-14,-75}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(T1.outputs[1], blocking.inputs[1])
    annotation (Line(points={{-6,75},{40,75}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(T2.outputs[1], passing.inputs[1])
    annotation (Line(points={{-6,25},{40,25}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(T3.outputs[1], leaking.inputs[1])
    annotation (Line(points={{-6,-25},{40,-25}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(T4.outputs[1], frozen.inputs[1])
    annotation (Line(points={{-6,-75},{40,-75}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(blocking.marked, isBlocking) annotation (Line(points={{50,65},{50,55},{110,55}}, color={255,0,255}));
  connect(passing.marked, isPassing) annotation (Line(points={{50,15},{50,5},{110,5}}, color={255,0,255}));
  connect(frozen.marked, isFrozen) annotation (Line(points={{50,-85},{50,-95},{110,-95}}, color={255,0,255}));
  connect(leaking.marking, leakage) annotation (Line(points={{56,-33},{56,-45},{110,-45}}, color={0,0,127}));
  annotation (
    defaultComponentName="health",
    Icon(graphics={
      Ellipse(extent={{-80,-30},{-20,30}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{-59,-9},{-41,9}}, fillPattern=FillPattern.Solid),
      Text(extent={{0,29},{95,51}}, textString="isBlocking", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right),
      Text(extent={{0,-11},{95,11}}, textString="isPassing", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right),
      Text(extent={{0,-51},{95,-29}}, textString="isFrozen", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right),
      Text(extent={{0,-91},{95,-69}}, textString="leakage", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right)}),
    Diagram(coordinateSystem(extent={{-120,-120},{140,100}})),
    Documentation(info="<html>
<p>Figure 4 of Vasilyev and others. The first fault stays for good and excludes the others.</p>
</html>"));
end ValveHealth;
