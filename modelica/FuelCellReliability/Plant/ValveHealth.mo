within FuelCellReliability.Plant;
model ValveHealth "A valve works until one of four failure modes occurs"
  parameter Integer seed "The model's seed: enter seed";
  parameter Units.Rate failureRate(min=0) = 20e-6/Constants.hour "Rate of each failure mode";
  Signals.BooleanOutput isBlocking "The valve cannot open fully";
  Signals.BooleanOutput isPassing "The valve cannot close fully";
  Signals.BooleanOutput isFrozen "The valve cannot move";
  Signals.RealOutput leakage(unit="1") "1 while the valve leaks to the outside";
  PetriNets.Place working(nOut=4, startTokens=1) "No fault";
  PetriNets.Place blocking(nIn=1) "Valve blocking";
  PetriNets.Place passing(nIn=1) "Internal passing";
  PetriNets.Place leaking(nIn=1) "External leak";
  PetriNets.Place frozen(nIn=1) "Failure to operate";
  PetriNets.ExponentialTransition T1(nIn=1, nOut=1, rate=failureRate, seed=seed) "Starts to block";
  PetriNets.ExponentialTransition T2(nIn=1, nOut=1, rate=failureRate, seed=seed) "Starts to pass";
  PetriNets.ExponentialTransition T3(nIn=1, nOut=1, rate=failureRate, seed=seed) "Starts to leak";
  PetriNets.ExponentialTransition T4(nIn=1, nOut=1, rate=failureRate, seed=seed) "Freezes";
equation
  connect(working.outputs[1], T1.inputs[1]);
  connect(working.outputs[2], T2.inputs[1]);
  connect(working.outputs[3], T3.inputs[1]);
  connect(working.outputs[4], T4.inputs[1]);
  connect(T1.outputs[1], blocking.inputs[1]);
  connect(T2.outputs[1], passing.inputs[1]);
  connect(T3.outputs[1], leaking.inputs[1]);
  connect(T4.outputs[1], frozen.inputs[1]);
  connect(blocking.marked, isBlocking);
  connect(passing.marked, isPassing);
  connect(frozen.marked, isFrozen);
  connect(leaking.marking, leakage);
  annotation (
    Documentation(info="<html>
<p>Figure 4 of Vasilyev and others. The first fault stays for good and excludes the others.</p>
</html>"));
end ValveHealth;
