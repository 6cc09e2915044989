within FuelCellReliability.Plant.BalanceOfPlant;
partial model Subsystem "Base of a supply whose flow is measured and controlled"
  extends Icons.Box;
  extends Icons.Die;
  parameter Integer seed "The model's seed: enter seed" annotation (choices(choice=seed "The model's seed"));
  parameter Units.Fraction allowance = 0.05 "Deviation from the demand that does no harm";
  Signals.RealInput demand "Flow that the stack needs, relative to the rated flow"
    annotation (Placement(transformation(extent={{-120,70},{-100,90}}),
      iconTransformation(extent={{-120,30},{-100,50}})));
  Signals.RealInput command "From the control unit"
    annotation (Placement(transformation(extent={{-120,30},{-100,50}}),
      iconTransformation(extent={{-120,-10},{-100,10}})));
  Signals.BooleanInput inspecting "True during an inspection"
    annotation (Placement(transformation(extent={{-120,-42},{-100,-22}}),
      iconTransformation(extent={{-120,-50},{-100,-30}})));
  Signals.RealOutput flowRate "Flow delivered"
    annotation (Placement(transformation(extent={{100,30},{120,50}}), iconTransformation(extent={{100,30},{120,50}})));
  Signals.RealOutput reading "Flow measured"
    annotation (Placement(transformation(extent={{100,-30},{120,-10}}),
      iconTransformation(extent={{100,-10},{120,10}})));
  Signals.BooleanOutput tooLittle "The stack gets less than it needs"
    annotation (Placement(transformation(extent={{100,-60},{120,-40}}),
      iconTransformation(extent={{100,-50},{120,-30}})));
  Signals.BooleanOutput tooMuch "The stack gets more than it needs"
    annotation (Placement(transformation(extent={{100,-90},{120,-70}}),
      iconTransformation(extent={{100,-90},{120,-70}})));
  Sensor sensor(seed=seed) "Measures the flow" annotation (Placement(transformation(extent={{25,-40},{65,0}})));
equation
  tooLittle = flowRate < (1 - allowance)*demand;
  tooMuch = flowRate > (1 + allowance)*demand;
  connect(flowRate, sensor.actual) annotation (Line(points={{110,40},{5,40},{5,-20},{23,-20}}, color={0,0,127}));
  connect(inspecting, sensor.inspecting) annotation (Line(points={{-110,-32},{23,-32}}, color={255,0,255}));
  connect(sensor.reading, reading) annotation (Line(points={{67,-20},{110,-20}}, color={0,0,127}));
  annotation (
    Icon(graphics={
      Text(extent={{-95,29},{0,51}}, textString="demand", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Left),
      Text(extent={{-95,-11},{0,11}}, textString="command", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Left),
      Text(extent={{-95,-51},{0,-29}}, textString="inspecting", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Left),
      Text(extent={{0,29},{95,51}}, textString="flowRate", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right),
      Text(extent={{0,-11},{95,11}}, textString="reading", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right),
      Text(extent={{0,-51},{95,-29}}, textString="tooLittle", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right),
      Text(extent={{0,-91},{95,-69}}, textString="tooMuch", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right)}),
    Diagram(coordinateSystem(extent={{-140,-100},{140,100}})),
    Documentation(info="<html>
<p>A subsystem extends this with the equipment that delivers <code>flowRate</code>.</p>
</html>"));
end Subsystem;
