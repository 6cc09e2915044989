within FuelCellReliability.PetriNets;
model UniformTransition "Fires after a uniformly distributed delay"
  extends Interfaces.SampledTransition;
  parameter Units.Time low(min=0) = 0 "Shortest delay";
  parameter Units.Time high(min=0) = 1 "Longest delay";
equation
  assert(0 <= low and low <= high,
    "A uniform delay needs 0 <= low <= high.");
  when waiting then
    drawn = low + (high - low)*Random.uniform(seed, streamKey, draws);
  end when;
  annotation (
    Documentation(info="<html>
<p>All delays between the limits are equally likely.</p>
</html>"));
end UniformTransition;
