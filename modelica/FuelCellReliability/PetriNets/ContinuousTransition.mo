within FuelCellReliability.PetriNets;
model ContinuousTransition "Moves amounts at a speed"
  extends Interfaces.TransitionArcs;
  Real maximumSpeed = 1 "Firings per second if no place holds it back: any expression" annotation (Dialog);
  Signals.RealOutput speed "Firings per second" annotation (Placement(transformation(extent={{28,-72},{52,-48}})));
protected
  constant Integer afterDiscrete = 1000000000 "Added to the priority, so that it yields to discrete transitions";
equation
  speed = if enabled and granted then max(maximumSpeed, 0)*product(inputs[i].throttle for i in 1:nIn)
    *product(outputs[i].throttle for i in 1:nOut) else 0;
  for i in 1:nIn loop
    inputs[i].kind = Interfaces.ArcKind.Flow;
    inputs[i].priority = afterDiscrete + priority;
    inputs[i].due = enabled;
    inputs[i].fire = false;
    inputs[i].speed = speed;
  end for;
  for i in 1:nOut loop
    outputs[i].kind = Interfaces.ArcKind.Flow;
    outputs[i].priority = afterDiscrete + priority;
    outputs[i].due = enabled;
    outputs[i].fire = false;
    outputs[i].speed = speed;
    outputs[i].value = 0;
  end for;
  annotation (
    defaultComponentName="transition",
    Icon(graphics={
      Rectangle(extent={{-28,-90},{28,90}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Rectangle(extent={{-14,-76},{14,76}}),
      Text(extent={{-200,-150},{200,-105}}, textString="%maximumSpeed", textColor={95,95,95})}),
    Documentation(info="<html>
<p>Each arc carries its weight times the speed. From a discrete place the transition borrows tokens while it
runs: they stay in the place, but no other continuous transition can use them.</p>
</html>"));
end ContinuousTransition;
