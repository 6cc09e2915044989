within FuelCellReliability.PetriNets;
model TruncatedNormalTransition "Fires after a normal delay that is confined to a range"
  extends Interfaces.SampledTransition;
  parameter Units.Time mean = 1 "Mean before truncation";
  parameter Units.Time standardDeviation(min=0) = 0.25 "Standard deviation before truncation";
  parameter Units.Time low(min=0) = 0 "Shortest delay";
  parameter Units.Time high(min=0) = Constants.never "Longest delay";
initial equation
  assert(standardDeviation > 0 and 0 <= low and low < high,
    "A truncated normal delay needs a positive standard deviation and 0 <= low < high.");
equation
  when waiting then
    drawn = max(low, min(high, mean + standardDeviation*Random.truncatedNormalQuantile(
      Random.uniform(seed, streamKey, draws), (low - mean)/standardDeviation, (high - mean)/standardDeviation)));
  end when;
  annotation (
    defaultComponentName="transition",
    Icon(graphics={
      Rectangle(extent={{-28,-90},{28,90}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-200,-150},{200,-105}}, textString="truncated normal", textColor={95,95,95})}),
    Documentation(info="<html>
<p>The density is the normal one between the limits, scaled up to an area of 1. The range may lie far in a tail.</p>
</html>"));
end TruncatedNormalTransition;
