within FuelCellReliability.PetriNets;
model UniformTransition "Fires after a uniformly distributed delay"
  extends Interfaces.SampledTransition;
  parameter Units.Time low(min=0) = 0 "Shortest delay";
  parameter Units.Time high(min=0) = 1 "Longest delay";
initial equation
  assert(0 <= low and low <= high,
    "A uniform delay needs 0 <= low <= high.");
equation
  when waiting then
    drawn = low + (high - low)*Random.uniform(seed, streamKey, draws);
  end when;
  annotation (
    defaultComponentName="transition",
    Icon(graphics={
      Rectangle(extent={{-28,-90},{28,90}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-200,-150},{200,-105}}, textString="uniform", textColor={95,95,95})}),
    Documentation(info="<html>
<p>All delays between the limits are equally likely.</p>
</html>"));
end UniformTransition;
