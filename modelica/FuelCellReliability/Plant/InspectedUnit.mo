within FuelCellReliability.Plant;
model InspectedUnit "A unit whose failure stays hidden until an inspection"
  parameter Integer seed "The model's seed: enter seed";
  parameter Units.Time meanTimeToFailure(min=0) = 1000*Constants.hour "Mean time from repair to failure";
  parameter Units.Time meanTimeToRepair(min=0) = Constants.hour "Mean duration of a repair";
  Signals.BooleanInput inspecting "True during an inspection";
  Signals.BooleanOutput working "The unit works";
  PetriNets.Place up(nIn=1, nOut=1, startTokens=1) "Working";
  PetriNets.Place hidden(nIn=1, nOut=1) "Failed, and nobody knows";
  PetriNets.Place revealed(nIn=1, nOut=1) "Under repair";
  PetriNets.ExponentialTransition failure(nIn=1, nOut=1, rate=1/meanTimeToFailure, seed=seed) "The unit fails";
  PetriNets.ImmediateTransition detection(nIn=1, nOut=1, condition=inspecting) "The failure is found";
  PetriNets.ExponentialTransition repair(nIn=1, nOut=1, rate=1/meanTimeToRepair, seed=seed) "The repair ends";
equation
  assert(meanTimeToFailure > 0 and meanTimeToRepair > 0, "The mean times of a unit must be positive.");
  connect(up.outputs[1], failure.inputs[1]);
  connect(failure.outputs[1], hidden.inputs[1]);
  connect(hidden.outputs[1], detection.inputs[1]);
  connect(detection.outputs[1], revealed.inputs[1]);
  connect(revealed.outputs[1], repair.inputs[1]);
  connect(repair.outputs[1], up.inputs[1]);
  connect(up.marked, working);
  annotation (
    Documentation(info="<html>
<p>Both times are exponential, and an inspection finds every failure.</p>
</html>"));
end InspectedUnit;
