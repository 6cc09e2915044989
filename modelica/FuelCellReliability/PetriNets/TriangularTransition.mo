within FuelCellReliability.PetriNets;
model TriangularTransition "Fires after a delay with a triangular density"
  extends Interfaces.SampledTransition;
  parameter Units.Time low(min=0) = 0 "Shortest delay";
  parameter Units.Time mode(min=0) = (low + high)/2 "Likeliest delay";
  parameter Units.Time high(min=0) = 1 "Longest delay";
initial equation
  assert(0 <= low and low <= mode and mode <= high and low < high,
    "A triangular delay needs 0 <= low <= mode <= high, with low below high.");
equation
  when waiting then
    drawn = low + (high - low)*Random.triangularQuantile(
      Random.uniform(seed, streamKey, draws), (mode - low)/(high - low));
  end when;
  annotation (
    defaultComponentName="transition",
    Icon(graphics={
      Rectangle(extent={{-28,-90},{28,90}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-200,-150},{200,-105}}, textString="triangular", textColor={95,95,95})}),
    Documentation(info="<html>
<p>The mean delay is (low + mode + high)/3.</p>
</html>"));
end TriangularTransition;
