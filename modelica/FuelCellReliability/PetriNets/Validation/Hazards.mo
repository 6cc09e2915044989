within FuelCellReliability.PetriNets.Validation;
model Hazards "Hazard rates that change, and delays that are interrupted"
  extends Icons.Example;
  parameter Integer seed = 1 "Seed of the random numbers";
  Place night(nIn=1, nOut=1) "Marked in every other second"
    annotation (Placement(transformation(extent={{20,20},{40,40}})));
  Place day(nIn=1, nOut=1, startTokens=1) "Marked in the others"
    annotation (Placement(transformation(extent={{-80,20},{-60,40}})));
  DelayedTransition dusk(nIn=1, nOut=1) "Day to night"
    annotation (Placement(transformation(extent={{-30,20},{-10,40}})));
  DelayedTransition dawn(nIn=1, nOut=1) "Night to day"
    annotation (Placement(transformation(extent={{-10,65},{-30,85}})));
  ConditionalTransition conditional(nPlaces=1, rate=0.2, factors={4}, seed=seed) "Four times as likely at night"
    annotation (Placement(transformation(extent={{70,-10},{90,10}})));
  HazardTransition wave(rate=0.5*(1 + sin(time)), seed=seed) "Follows a continuous variable"
    annotation (Placement(transformation(extent={{-80,-55},{-60,-35}})));
  HazardTransition ageing(rate=0.5*ageing.age, condition=day.marked, resume=true, seed=seed) "Ages by day"
    annotation (Placement(transformation(extent={{-30,-55},{-10,-35}})));
  WeibullTransition resumed(shape=2, scale=2, condition=day.marked, resume=true, seed=seed) "The same law"
    annotation (Placement(transformation(extent={{20,-55},{40,-35}})));
  UniformTransition resampled(high=2, condition=day.marked, seed=seed) "Starts anew each day"
    annotation (Placement(transformation(extent={{70,-55},{90,-35}})));
equation
  connect(day.outputs[1], dusk.inputs[1])
    annotation (Line(points={{-60,30},{-24,30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(dusk.outputs[1], night.inputs[1])
    annotation (Line(points={{-16,30},{20,30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(night.outputs[1], dawn.inputs[1])
    annotation (Line(points={{40,30},{55,30},{55,75},{-16,75}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(dawn.outputs[1], day.inputs[1])
    annotation (Line(points={{-24,75},{-95,75},{-95,30},{-80,30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(night.marked, conditional.marked[1])
    annotation (Line(points={{30,20},{30,-6},{76,-6}}, color={255,0,255}, pattern=LinePattern.Dash));
  annotation (
    Diagram(coordinateSystem(extent={{-110,-70},{110,100}})),
    experiment(StopTime=50.5, Tolerance=1e-8),
    Documentation(info="<html>
<p>Between two firings the integral of a hazard rate is exponential with mean 1.</p>
</html>"));
end Hazards;
