within FuelCellReliability.PetriNets.Interfaces;
partial model CalendarTransition "Base of a transition that fires only at set times"
  extends Transition;
protected
  Integer ticks "Set times that have passed";
  Units.Time nextTick "The first that has not";
  Boolean tick "It passes in this round";
equation
  tick = not initial() and time >= nextTick;
  ticks = pre(ticks) + (if tick then 1 else 0);
  due = enabled and (tick or pre(roundsRefused) > 0);
  annotation (
    Documentation(info="<html>
<p>A transition extends this, defines <code>nextTick</code> from <code>pre(ticks)</code>, and gives that its
initial value.</p>
</html>"));
end CalendarTransition;
