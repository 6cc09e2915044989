within FuelCellReliability.Plant;
model StickingUnit "A pump or valve that sticks on or off at a constant rate"
  extends Interfaces.OnOffUnit;
  PetriNets.ExponentialTransition failure(nIn=1, nOut=1, rate=failureRate, seed=seed) "The unit fails";
equation
  connect(working.outputs[1], failure.inputs[1]);
  connect(failure.outputs[1], failed.inputs[1]);
  annotation (
    Documentation(info="<html>
<p>The position in which it sticks does not depend on the one that it had.</p>
</html>"));
end StickingUnit;
