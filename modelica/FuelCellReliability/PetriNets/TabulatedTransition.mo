within FuelCellReliability.PetriNets;
model TabulatedTransition "Fires after one of several delays"
  extends Interfaces.SampledTransition;
  parameter Units.Time delays[:](each min=0) = {1} "The possible delays";
  parameter Real probabilities[size(delays, 1)](each min=0) = fill(1, size(delays, 1))
    "Chance of each; only the ratios count";
initial equation
  assert(min(delays) >= 0 and min(probabilities) >= 0 and sum(probabilities) > 0,
    "Tabulated delays and their probabilities must not be negative, and one probability must be positive.");
equation
  when waiting then
    drawn = delays[Random.choice(Random.uniform(seed, streamKey, draws), probabilities)];
  end when;
  annotation (
    defaultComponentName="transition",
    Icon(graphics={
      Rectangle(extent={{-28,-90},{28,90}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-200,-150},{200,-105}}, textString="tabulated", textColor={95,95,95})}),
    Documentation(info="<html>
<p>With the default probabilities it resamples a list of observed delays.</p>
</html>"));
end TabulatedTransition;
