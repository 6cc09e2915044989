within FuelCellReliability.Plant;
model RepairableUnit "A unit whose repair starts as soon as it fails"
  extends Icons.Box;
  extends Icons.Die;
  parameter Integer seed "The model's seed: enter seed" annotation (choices(choice=seed "The model's seed"));
  parameter Units.Time meanTimeToFailure(min=0) = 1000*Constants.hour "Mean time from repair to failure";
  parameter Units.Time meanTimeToRepair(min=0) = Constants.hour "Mean duration of a repair";
  Signals.BooleanOutput working "The unit works"
    annotation (Placement(transformation(extent={{80,-45},{100,-25}}),
      iconTransformation(extent={{100,-10},{120,10}})));
  PetriNets.Place up(nIn=1, nOut=1, startTokens=1) "Working"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  PetriNets.Place down(nIn=1, nOut=1) "Under repair" annotation (Placement(transformation(extent={{40,-10},{60,10}})));
  PetriNets.ExponentialTransition failure(nIn=1, nOut=1, rate=1/meanTimeToFailure, seed=seed) "The unit fails"
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
  PetriNets.ExponentialTransition repair(nIn=1, nOut=1, rate=1/meanTimeToRepair, seed=seed) "The repair ends"
    annotation (Placement(transformation(extent={{10,35},{-10,55}})));
initial equation
  assert(meanTimeToFailure > 0 and meanTimeToRepair > 0, "The mean times of a unit must be positive.");
equation
  connect(up.outputs[1], failure.inputs[1])
    annotation (Line(points={{-40,0},{-4,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(failure.outputs[1], down.inputs[1])
    annotation (Line(points={{4,0},{40,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(down.outputs[1], repair.inputs[1])
    annotation (Line(points={{60,0},{75,0},{75,45},{4,45}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(repair.outputs[1], up.inputs[1])
    annotation (Line(points={{-4,45},{-75,45},{-75,0},{-60,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(up.marked, working) annotation (Line(points={{-50,-10},{-50,-35},{90,-35}}, color={255,0,255}));
  annotation (
    defaultComponentName="unit",
    Icon(graphics={
      Line(points={{-45,0},{-45,35},{45,35},{45,-35},{-45,-35},{-45,0}}),
      Ellipse(extent={{-67,-22},{-23,22}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{-52,-7},{-38,7}}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{23,-22},{67,22}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Rectangle(extent={{-5,17},{5,53}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Rectangle(extent={{-5,-53},{5,-17}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid)}),
    Diagram(coordinateSystem(extent={{-90,-60},{120,70}})),
    Documentation(info="<html>
<p>Both times are exponential.</p>
</html>"));
end RepairableUnit;
