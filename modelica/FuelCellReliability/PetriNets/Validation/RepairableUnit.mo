within FuelCellReliability.PetriNets.Validation;
model RepairableUnit "A unit that fails and is repaired at constant rates"
  parameter Integer seed = 1 "Seed of the random numbers";
  parameter Units.Rate failureRate(min=0) = 0.1 "Rate of failure while up";
  parameter Units.Rate repairRate(min=0) = 0.4 "Rate of repair while down";
  Place up(nIn=1, nOut=1, startTokens=1) "The unit works";
  Place down(nIn=1, nOut=1) "The unit is under repair";
  ExponentialTransition failure(nIn=1, nOut=1, rate=failureRate, seed=seed) "The unit fails";
  ExponentialTransition repair(nIn=1, nOut=1, rate=repairRate, seed=seed) "The repair ends";
  output Units.Time uptime(start=0, fixed=true) "Time spent up";
equation
  der(uptime) = up.marking;
  connect(up.outputs[1], failure.inputs[1]);
  connect(failure.outputs[1], down.inputs[1]);
  connect(down.outputs[1], repair.inputs[1]);
  connect(repair.outputs[1], up.inputs[1]);
  annotation (
    experiment(StopTime=100, Tolerance=1e-8),
    Documentation(info="<html>
<p>With the failure rate &lambda; and the repair rate &mu;, the unit is up at time t with the probability
(&mu; + &lambda; exp(-(&lambda; + &mu;) t))/(&lambda; + &mu;).</p>
</html>"));
end RepairableUnit;
