within FuelCellReliability.Plant;
model StressedStickingUnit "A pump or valve that sticks on or off at a rate that follows a stress"
  extends Interfaces.OnOffUnit;
  Signals.RealInput stress(unit="1") "Multiplies the failure rate"
    annotation (Placement(transformation(extent={{-150,-45},{-130,-25}}),
      iconTransformation(extent={{-120,-70},{-100,-50}})));
  PetriNets.HazardTransition failure(nIn=1, nOut=1, rate=failureRate*stress, seed=seed) "The unit fails"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
equation
  connect(working.outputs[1], failure.inputs[1])
    annotation (Line(points={{-85,0},{-54,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(failure.outputs[1], failed.inputs[1])
    annotation (Line(points={{-46,0},{-15,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  annotation (
    defaultComponentName="unit",
    Icon(graphics={
      Text(extent={{-90,-78},{30,-42}}, textString="stress", textColor={191,0,0},
        horizontalAlignment=TextAlignment.Left)}),
    Diagram(coordinateSystem(extent={{-170,-60},{160,60}})),
    Documentation(info="<html>
<p>The position in which it sticks does not depend on the one that it had.</p>
</html>"));
end StressedStickingUnit;
