within FuelCellReliability.PetriNets;
model ClockedTransition "Fires at each tick of a clock at which it is enabled"
  extends Interfaces.CalendarTransition;
  parameter Units.Time period(min=0) = 1 "Time between ticks";
  parameter Units.Time firstTick = period "Time of the first tick";
initial equation
  assert(period > 0, "The period of a clocked transition must be positive.");
  pre(ticks) = if period > 0 then integer(max(0, ceil((time - firstTick)/period))) else 0;
equation
  nextTick = firstTick + pre(ticks)*period;
  annotation (
    defaultComponentName="transition",
    Icon(graphics={
      Rectangle(extent={{-28,-90},{28,90}}, fillPattern=FillPattern.Solid),
      Text(extent={{-200,-150},{200,-105}}, textString="every %period", textColor={95,95,95})}),
    Documentation(info="<html>
<p>The clock runs whether or not the transition is enabled.</p>
</html>"));
end ClockedTransition;
