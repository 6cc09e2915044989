within FuelCellReliability.Plant;
model RepairableUnit "A unit whose repair starts as soon as it fails"
  parameter Integer seed "The model's seed: enter seed";
  parameter Units.Time meanTimeToFailure(min=0) = 1000*Constants.hour "Mean time from repair to failure";
  parameter Units.Time meanTimeToRepair(min=0) = Constants.hour "Mean duration of a repair";
  Signals.BooleanOutput working "The unit works";
  PetriNets.Place up(nIn=1, nOut=1, startTokens=1) "Working";
  PetriNets.Place down(nIn=1, nOut=1) "Under repair";
  PetriNets.ExponentialTransition failure(nIn=1, nOut=1, rate=1/meanTimeToFailure, seed=seed) "The unit fails";
  PetriNets.ExponentialTransition repair(nIn=1, nOut=1, rate=1/meanTimeToRepair, seed=seed) "The repair ends";
equation
  assert(meanTimeToFailure > 0 and meanTimeToRepair > 0, "The mean times of a unit must be positive.");
  connect(up.outputs[1], failure.inputs[1]);
  connect(failure.outputs[1], down.inputs[1]);
  connect(down.outputs[1], repair.inputs[1]);
  connect(repair.outputs[1], up.inputs[1]);
  connect(up.marked, working);
  annotation (
    Documentation(info="<html>
<p>Both times are exponential.</p>
</html>"));
end RepairableUnit;
