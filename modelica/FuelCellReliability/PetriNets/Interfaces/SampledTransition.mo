within FuelCellReliability.PetriNets.Interfaces;
partial model SampledTransition "Base of a transition whose delay follows a distribution"
  extends ResumableTransition;
  extends Random.Stream;
protected
  Integer draws(start=0, fixed=true) "Delays drawn so far";
  discrete Units.Time drawn(start=0, fixed=true) "The latest of them";
equation
  when waiting then
    draws = pre(draws) + (if paused then 0 else 1);
    dueTime = time + (if paused then remaining else drawn);
  end when;
  annotation (
    Documentation(info="<html>
<p>For a distribution of your own, extend this. When <code>waiting</code> turns true, set <code>drawn</code> to
its quantile at <code>Random.uniform(seed, streamKey, draws)</code>.</p>
</html>"));
end SampledTransition;
