within FuelCellReliability.PetriNets.Interfaces;
partial model ResumableTransition "Base of a timed transition that can remember an interrupted delay"
  extends TimedTransition;
  parameter Boolean resume = false "After an interruption, true serves the rest of the delay and false starts anew";
protected
  Boolean paused(start=false, fixed=true) "The latest delay was interrupted, and is to be resumed";
  discrete Units.Time remaining(start=0, fixed=true) "What was left of it";
equation
  when resume and not waiting then
    paused = not pre(fire);
    remaining = max(pre(dueTime) - time, 0);
  end when;
  annotation (
    Documentation(info="<html>
<p>A transition extends this. When <code>waiting</code> turns true it sets <code>dueTime</code>, from
<code>remaining</code> if it is <code>paused</code>.</p>
</html>"));
end ResumableTransition;
