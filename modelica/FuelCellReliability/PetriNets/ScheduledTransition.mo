within FuelCellReliability.PetriNets;
model ScheduledTransition "Fires at each listed time at which it is enabled"
  extends Interfaces.CalendarTransition;
  parameter Units.Time times[:] = {1} "The times, in rising order";
initial equation
  pre(ticks) = sum(if times[k] < time then 1 else 0 for k in 1:size(times, 1));
equation
  for k in 2:size(times, 1) loop
    assert(times[k] > times[k - 1], "The times of a scheduled transition must rise.");
  end for;
  nextTick = if pre(ticks) < size(times, 1) then times[min(pre(ticks) + 1, size(times, 1))] else Constants.never;
  annotation (
    defaultComponentName="transition",
    Icon(graphics={
      Rectangle(extent={{-28,-90},{28,90}}, fillPattern=FillPattern.Solid),
      Text(extent={{-200,-150},{200,-105}}, textString="scheduled", textColor={95,95,95})}),
    Documentation(info="<html>
<p>A time at which the transition is disabled is missed.</p>
</html>"));
end ScheduledTransition;
