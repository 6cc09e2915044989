within FuelCellReliability.PetriNets;
model LognormalTransition "Fires after a lognormal delay"
  extends Interfaces.SampledTransition;
  parameter Units.Time median(min=0) = 1 "Time by which half have fired";
  parameter Real sigma(min=0, unit="1") = 1 "Standard deviation of the delay's natural logarithm";
initial equation
  assert(median > 0 and sigma >= 0,
    "A lognormal delay needs a positive median, and a sigma of zero or more.");
equation
  when waiting then
    drawn = median*exp(sigma*Random.normalQuantile(Random.uniform(seed, streamKey, draws)));
  end when;
  annotation (
    defaultComponentName="transition",
    Icon(graphics={
      Rectangle(extent={{-28,-90},{28,90}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-200,-150},{200,-105}}, textString="lognormal", textColor={95,95,95})}),
    Documentation(info="<html>
<p>The mean delay is median exp(sigma<sup>2</sup>/2).</p>
</html>"));
end LognormalTransition;
