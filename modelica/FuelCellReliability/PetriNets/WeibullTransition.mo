within FuelCellReliability.PetriNets;
model WeibullTransition "Fires after a Weibull-distributed delay"
  extends Interfaces.SampledTransition;
  parameter Real shape(min=0, unit="1") = 1 "Shape: above 1 wears out, below 1 fails early";
  parameter Units.Time scale(min=0) = 1 "Time by which 63.2 % have fired";
initial equation
  assert(shape > 0 and scale > 0,
    "The shape and scale of a Weibull delay must be positive.");
equation
  when waiting then
    drawn = scale*(-log(Random.uniform(seed, streamKey, draws)))^(1/shape);
  end when;
  annotation (
    defaultComponentName="transition",
    Icon(graphics={
      Rectangle(extent={{-28,-90},{28,90}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-200,-150},{200,-105}}, textString="Weibull", textColor={95,95,95})}),
    Documentation(info="<html>
<p>The delay exceeds t with the probability exp(-(t/scale)<sup>shape</sup>).</p>
</html>"));
end WeibullTransition;
