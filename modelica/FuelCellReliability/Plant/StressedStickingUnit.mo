within FuelCellReliability.Plant;
model StressedStickingUnit "A pump or valve that sticks on or off at a rate that follows a stress"
  extends Interfaces.OnOffUnit;
  Signals.RealInput stress(unit="1") "Multiplies the failure rate";
  PetriNets.HazardTransition failure(nIn=1, nOut=1, rate=failureRate*stress, seed=seed) "The unit fails";
equation
  connect(working.outputs[1], failure.inputs[1]);
  connect(failure.outputs[1], failed.inputs[1]);
  annotation (
    Documentation(info="<html>
<p>The position in which it sticks does not depend on the one that it had.</p>
</html>"));
end StressedStickingUnit;
