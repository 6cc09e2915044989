within FuelCellReliability.Plant;
model InspectedUnit "A unit whose failure stays hidden until an inspection"
  extends Icons.Box;
  extends Icons.Die;
  parameter Integer seed "The model's seed: enter seed" annotation (choices(choice=seed "The model's seed"));
  parameter Units.Time meanTimeToFailure(min=0) = 1000*Constants.hour "Mean time from repair to failure";
  parameter Units.Time meanTimeToRepair(min=0) = Constants.hour "Mean duration of a repair";
  Signals.BooleanInput inspecting "True during an inspection"
    annotation (Placement(transformation(extent={{-140,-45},{-120,-25}}),
      iconTransformation(extent={{-120,-70},{-100,-50}})));
  Signals.BooleanOutput working "The unit works"
    annotation (Placement(transformation(extent={{120,-45},{140,-25}}),
      iconTransformation(extent={{100,-10},{120,10}})));
  PetriNets.Place up(nIn=1, nOut=1, startTokens=1) "Working"
    annotation (Placement(transformation(extent={{-100,-10},{-80,10}})));
  PetriNets.Place hidden(nIn=1, nOut=1) "Failed, and nobody knows"
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
  PetriNets.Place revealed(nIn=1, nOut=1) "Under repair"
    annotation (Placement(transformation(extent={{80,-10},{100,10}})));
  PetriNets.ExponentialTransition failure(nIn=1, nOut=1, rate=1/meanTimeToFailure, seed=seed) "The unit fails"
    annotation (Placement(transformation(extent={{-55,-10},{-35,10}})));
  PetriNets.ImmediateTransition detection(nIn=1, nOut=1, condition=inspecting) "The failure is found"
    annotation (Placement(transformation(extent={{35,-10},{55,10}})));
  PetriNets.ExponentialTransition repair(nIn=1, nOut=1, rate=1/meanTimeToRepair, seed=seed) "The repair ends"
    annotation (Placement(transformation(extent={{10,35},{-10,55}})));
initial equation
  assert(meanTimeToFailure > 0 and meanTimeToRepair > 0, "The mean times of a unit must be positive.");
equation
  connect(up.outputs[1], failure.inputs[1])
    annotation (Line(points={{-80,0},{-49,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(failure.outputs[1], hidden.inputs[1])
    annotation (Line(points={{-41,0},{-10,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(hidden.outputs[1], detection.inputs[1])
    annotation (Line(points={{10,0},{41,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(detection.outputs[1], revealed.inputs[1])
    annotation (Line(points={{49,0},{80,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(revealed.outputs[1], repair.inputs[1])
    annotation (Line(points={{100,0},{115,0},{115,45},{4,45}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(repair.outputs[1], up.inputs[1])
    annotation (Line(points={{-4,45},{-115,45},{-115,0},{-100,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(up.marked, working) annotation (Line(points={{-90,-10},{-90,-35},{130,-35}}, color={255,0,255}));
  annotation (
    defaultComponentName="unit",
    Icon(graphics={
      Line(points={{-45,0},{-45,35},{45,35},{45,-35},{-45,-35},{-45,0}}),
      Ellipse(extent={{-67,-22},{-23,22}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{-52,-7},{-38,7}}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{23,-22},{67,22}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Rectangle(extent={{-5,17},{5,53}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Rectangle(extent={{-5,-53},{5,-17}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Text(extent={{30,-18},{60,18}}, textString="?")}),
    Diagram(coordinateSystem(extent={{-160,-60},{160,70}})),
    Documentation(info="<html>
<p>Both times are exponential, and an inspection finds every failure.</p>
</html>"));
end InspectedUnit;
