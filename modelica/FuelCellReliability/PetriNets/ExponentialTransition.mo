within FuelCellReliability.PetriNets;
model ExponentialTransition "Fires at a constant hazard rate"
  extends Interfaces.StochasticTransition;
  parameter Units.Rate rate(min=0) = 1 "Hazard rate; zero never fires";
initial equation
  assert(rate >= 0, "The rate of a transition must not be negative.");
equation
  when waiting then
    dueTime = if rate > 0 then time + hazardToFiring/rate else Constants.never;
  end when;
  annotation (
    defaultComponentName="transition",
    Icon(graphics={
      Rectangle(extent={{-28,-90},{28,90}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-200,-150},{200,-105}}, textString="exponential", textColor={95,95,95})}),
    Documentation(info="<html>
<p>The delay has the density rate exp(-rate t).</p>
</html>"));
end ExponentialTransition;
