within FuelCellReliability.PetriNets;
model DelayedTransition "Fires after it has been enabled for a fixed time"
  extends Interfaces.ResumableTransition;
  parameter Units.Time delay(min=0) = 1 "Time from enabling to firing";
initial equation
  assert(delay >= 0, "The delay of a transition must not be negative.");
equation
  when waiting then
    dueTime = time + (if paused then remaining else delay);
  end when;
  annotation (
    defaultComponentName="transition",
    Icon(graphics={
      Rectangle(extent={{-28,-90},{28,90}}, fillPattern=FillPattern.Solid),
      Text(extent={{-200,-150},{200,-105}}, textString="%delay", textColor={95,95,95})}),
    Documentation(info="<html>
<p>The delay starts anew after each firing and, unless <code>resume</code> is set, after each interruption.</p>
</html>"));
end DelayedTransition;
