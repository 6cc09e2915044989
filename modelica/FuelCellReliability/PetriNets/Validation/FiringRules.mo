within FuelCellReliability.PetriNets.Validation;
model FiringRules "Weights, priorities, a condition, a test arc and an inhibitor arc"
  Place store(nIn=1, nOut=2) "Gains three tokens a second";
  Place pairs(nIn=1, nOut=1) "Counts the firings of takeTwo";
  Place singles(nIn=1, nOut=1) "Counts the firings of takeOne";
  DelayedTransition supply(nIn=1, nOut=1, outputWeights={3}, delay=1) "Stops at four singles";
  ImmediateTransition takeOne(nIn=1, nOut=1, priority=2) "Gets what takeTwo leaves";
  ImmediateTransition takeTwo(nIn=1, nOut=1, inputWeights={2}, priority=1, condition=time < 2.5)
    "Wins the conflict while its condition holds";
  DelayedTransition watcher(nIn=1, delay=0.75) "Fires while there are two pairs";
  InhibitorArc enough(weight=4) "From singles to supply";
  TestArc twoPairs(weight=2) "From pairs to watcher";
equation
  connect(supply.outputs[1], store.inputs[1]);
  connect(store.outputs[1], takeOne.inputs[1]);
  connect(store.outputs[2], takeTwo.inputs[1]);
  connect(takeOne.outputs[1], singles.inputs[1]);
  connect(takeTwo.outputs[1], pairs.inputs[1]);
  connect(singles.outputs[1], enough.place);
  connect(enough.transition, supply.inputs[1]);
  connect(pairs.outputs[1], twoPairs.place);
  connect(twoPairs.transition, watcher.inputs[1]);
  annotation (
    experiment(StopTime=6, Tolerance=1e-8),
    Documentation(info="<html>
<p>At 1 s and 2 s the three tokens go to one pair and one single. At 3 s all three become singles, which
stops the supply. The watcher fires at 2.75 s and every 0.75 s from then on.</p>
</html>"));
end FiringRules;
