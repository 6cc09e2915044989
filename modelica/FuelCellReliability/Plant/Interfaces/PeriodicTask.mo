within FuelCellReliability.Plant.Interfaces;
partial model PeriodicTask "Base of a task that is done at regular times"
  parameter Units.Time interval(min=0) "From one start to the next";
  parameter Units.Time duration(min=0) = 0 "Time that the task takes";
  PetriNets.Place busy(nIn=1, nOut=1) "The task is under way";
  PetriNets.ClockedTransition begin(nOut=1, period=interval) "It starts";
  PetriNets.DelayedTransition finish(nIn=1, delay=duration) "It ends";
equation
  assert(duration < interval, "A periodic task must take less time than its interval.");
  connect(begin.outputs[1], busy.inputs[1]);
  connect(busy.outputs[1], finish.inputs[1]);
  annotation (
    Documentation(info="<html>
<p>The first start is after one interval. With no duration, <code>busy</code> is marked for one round of firings,
which immediate transitions and when-clauses see.</p>
</html>"));
end PeriodicTask;
