within FuelCellReliability.Plant.Interfaces;
partial model OnOffUnit "Base of a unit that is switched on and off until it sticks for good"
  parameter Integer seed "The model's seed: enter seed";
  parameter Units.Rate failureRate(min=0) "Rate of sticking, in either position";
  parameter Units.Fraction stuckOnShare = 0.5 "Share of the failures that leave it on";
  Signals.BooleanInput command "The unit is told to be on";
  Signals.RealOutput on(unit="1") "1 while it is on, and otherwise 0";
  PetriNets.Place working(nOut=1, startTokens=1) "Obeys the command";
  PetriNets.ChoicePlace failed(nIn=1, nOut=2, probabilities={stuckOnShare, 1 - stuckOnShare}, seed=seed)
    "Chooses the failure mode";
  PetriNets.Place stuckOn(nIn=1) "On for good";
  PetriNets.Place stuckOff(nIn=1) "Off for good";
  PetriNets.ImmediateTransition stickOn(nIn=1, nOut=1) "Sticks on";
  PetriNets.ImmediateTransition stickOff(nIn=1, nOut=1) "Sticks off";
equation
  on = if stuckOn.marked or command and not stuckOff.marked then 1 else 0;
  connect(failed.outputs[1], stickOn.inputs[1]);
  connect(failed.outputs[2], stickOff.inputs[1]);
  connect(stickOn.outputs[1], stuckOn.inputs[1]);
  connect(stickOff.outputs[1], stuckOff.inputs[1]);
  annotation (
    Documentation(info="<html>
<p>A unit extends this with a transition from <code>working</code> to <code>failed</code>.</p>
</html>"));
end OnOffUnit;
