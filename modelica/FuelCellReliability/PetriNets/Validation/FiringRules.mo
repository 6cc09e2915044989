within FuelCellReliability.PetriNets.Validation;
model FiringRules "Weights, priorities, a condition, a test arc and an inhibitor arc"
  extends Icons.Example;
  Place store(nIn=1, nOut=2) "Gains three tokens a second"
    annotation (Placement(transformation(extent={{-70,-10},{-50,10}})));
  Place pairs(nIn=1, nOut=1) "Counts the firings of takeTwo"
    annotation (Placement(transformation(extent={{30,-40},{50,-20}})));
  Place singles(nIn=1, nOut=1) "Counts the firings of takeOne"
    annotation (Placement(transformation(extent={{30,20},{50,40}})));
  DelayedTransition supply(nIn=1, nOut=1, outputWeights={3}, delay=1) "Stops at four singles"
    annotation (Placement(transformation(extent={{-115,-10},{-95,10}})));
  ImmediateTransition takeOne(nIn=1, nOut=1, priority=2) "Gets what takeTwo leaves"
    annotation (Placement(transformation(extent={{-20,20},{0,40}})));
  ImmediateTransition takeTwo(nIn=1, nOut=1, inputWeights={2}, priority=1, condition=time < 2.5)
    "Wins the conflict while its condition holds" annotation (Placement(transformation(extent={{-20,-40},{0,-20}})));
  DelayedTransition watcher(nIn=1, delay=0.75) "Fires while there are two pairs"
    annotation (Placement(transformation(extent={{105,-40},{125,-20}})));
  InhibitorArc enough(weight=4) "From singles to supply"
    annotation (Placement(transformation(extent={{-140,-10},{-120,10}})));
  TestArc twoPairs(weight=2) "From pairs to watcher" annotation (Placement(transformation(extent={{75,-40},{95,-20}})));
equation
  connect(supply.outputs[1], store.inputs[1])
    annotation (Line(points={{-101,0},{-70,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(store.outputs[1], takeOne.inputs[1])
    annotation (Line(points={{-50,0},{-14,30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(store.outputs[2], takeTwo.inputs[1])
    annotation (Line(points={{-50,0},{-14,-30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(takeOne.outputs[1], singles.inputs[1])
    annotation (Line(points={{-6,30},{30,30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(takeTwo.outputs[1], pairs.inputs[1])
    annotation (Line(points={{-6,-30},{30,-30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(singles.outputs[1], enough.place)
    annotation (Line(points={{50,30},{65,30},{65,60},{-155,60},{-155,0},{-140,0}}));
  connect(enough.transition, supply.inputs[1]) annotation (Line(points={{-120,0},{-109,0}}));
  connect(pairs.outputs[1], twoPairs.place) annotation (Line(points={{50,-30},{75,-30}}));
  connect(twoPairs.transition, watcher.inputs[1]) annotation (Line(points={{95,-30},{111,-30}}));
  annotation (
    Diagram(coordinateSystem(extent={{-170,-60},{140,70}})),
    experiment(StopTime=6, Tolerance=1e-8),
    Documentation(info="<html>
<p>At 1 s and 2 s the three tokens go to one pair and one single. At 3 s all three become singles, which
stops the supply. The watcher fires at 2.75 s and every 0.75 s from then on.</p>
</html>"));
end FiringRules;
