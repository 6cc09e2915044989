within FuelCellReliability.PetriNets.Interfaces;
partial model TimedTransition "Base of a transition with a delay"
  extends Transition;
  discrete Units.Time dueTime(start=Constants.never, fixed=true) "End of the latest delay";
protected
  Boolean waiting(start=false, fixed=true) "The delay is running";
equation
  // The pause of one round after a firing or a lost conflict lets the next delay start.
  waiting = enabled and not pre(settled);
  due = waiting and time >= dueTime;
  annotation (
    Documentation(info="<html>
<p>A transition extends this and sets <code>dueTime</code> when <code>waiting</code> turns true.</p>
</html>"));
end TimedTransition;
