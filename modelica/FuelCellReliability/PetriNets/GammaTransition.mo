within FuelCellReliability.PetriNets;
model GammaTransition "Fires after a gamma-distributed delay"
  extends Interfaces.SampledTransition;
  parameter Real shape(min=0, unit="1") = 1 "Shape; a whole number gives that many exponential stages";
  parameter Units.Time scale(min=0) = 1 "Mean delay divided by the shape";
initial equation
  assert(shape > 0 and scale > 0,
    "The shape and scale of a gamma delay must be positive.");
equation
  when waiting then
    drawn = scale*Random.gamma(seed, streamKey, draws, shape);
  end when;
  annotation (
    defaultComponentName="transition",
    Icon(graphics={
      Rectangle(extent={{-28,-90},{28,90}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-200,-150},{200,-105}}, textString="gamma", textColor={95,95,95})}),
    Documentation(info="<html>
<p>The delay has the mean shape scale and the variance shape scale<sup>2</sup>.</p>
</html>"));
end GammaTransition;
