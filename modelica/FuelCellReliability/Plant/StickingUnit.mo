within FuelCellReliability.Plant;
model StickingUnit "A pump or valve that sticks on or off at a constant rate"
  extends Interfaces.OnOffUnit;
  PetriNets.ExponentialTransition failure(nIn=1, nOut=1, rate=failureRate, seed=seed) "The unit fails"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
equation
  connect(working.outputs[1], failure.inputs[1])
    annotation (Line(points={{-85,0},{-54,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(failure.outputs[1], failed.inputs[1])
    annotation (Line(points={{-46,0},{-15,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  annotation (
    defaultComponentName="unit",
    Diagram(coordinateSystem(extent={{-170,-60},{160,60}})),
    Documentation(info="<html>
<p>The position in which it sticks does not depend on the one that it had.</p>
</html>"));
end StickingUnit;
