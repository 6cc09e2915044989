within FuelCellReliability.PetriNets.Validation;
model Choices "Conflicts for tokens and for room that are settled by chance"
  extends Icons.Example;
  parameter Integer seed = 1 "Seed of the random numbers";
  ClockedTransition supply(nOut=1, outputWeights={2}) "Two tokens a second"
    annotation (Placement(transformation(extent={{-70,20},{-50,40}})));
  ChoicePlace fork(nIn=1, nOut=3, probabilities={0.6, 0.3, 0.1}, seed=seed) "Each token chooses"
    annotation (Placement(transformation(extent={{-10,20},{10,40}})));
  ImmediateTransition branch[3](each nIn=1) "The three ways"
    annotation (Placement(transformation(extent={{50,20},{70,40}})));
  ClockedTransition rival[2](each nOut=1) "Both want the berth at each second"
    annotation (Placement(transformation(extent={{-70,-40},{-50,-20}})));
  ChoicePlace berth(nIn=2, nOut=1, capacity=1, inputProbabilities={3, 1}, seed=seed) "Room for one"
    annotation (Placement(transformation(extent={{-10,-40},{10,-20}})));
  DelayedTransition leave(nIn=1, delay=0.5) "Frees the berth"
    annotation (Placement(transformation(extent={{50,-40},{70,-20}})));
equation
  connect(supply.outputs[1], fork.inputs[1])
    annotation (Line(points={{-56,30},{-10,30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(fork.outputs[1], branch[1].inputs[1])
    annotation (Line(points={{10,30},{56,30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(fork.outputs[2], branch[2].inputs[1])
    annotation (Line(points={{10,30},{56,30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(fork.outputs[3], branch[3].inputs[1])
    annotation (Line(points={{10,30},{56,30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(rival[1].outputs[1], berth.inputs[1])
    annotation (Line(points={{-56,-30},{-10,-30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(rival[2].outputs[1], berth.inputs[2])
    annotation (Line(points={{-56,-30},{-10,-30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(berth.outputs[1], leave.inputs[1])
    annotation (Line(points={{10,-30},{56,-30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  annotation (
    Diagram(coordinateSystem(extent={{-90,-60},{90,60}})),
    experiment(StopTime=50.25, Tolerance=1e-8),
    Documentation(info="<html>
<p>The firings of the branches are multinomial, and those of the rivals binomial.</p>
</html>"));
end Choices;
