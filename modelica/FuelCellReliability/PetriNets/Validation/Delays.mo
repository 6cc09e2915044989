within FuelCellReliability.PetriNets.Validation;
model Delays "Transitions that fire again and again, to sample their delays"
  extends Icons.Example;
  parameter Integer seed = 1 "Seed of the random numbers";
  ExponentialTransition exponential(rate=0.5, seed=seed) "Mean delay of 2 s"
    annotation (Placement(transformation(extent={{-85,-10},{-65,10}})));
  ExponentialTransition twins[2](each rate=0.5, each seed=seed) "Alike in all but their names"
    annotation (Placement(transformation(extent={{-35,-10},{-15,10}})));
  WeibullTransition weibull(shape=2.5, scale=3, seed=seed) "Wears out"
    annotation (Placement(transformation(extent={{15,-10},{35,10}})));
  DelayedTransition fixed(delay=1.5) "Like a clock" annotation (Placement(transformation(extent={{65,-10},{85,10}})));
  annotation (
    Diagram(coordinateSystem(extent={{-100,-30},{100,30}})),
    experiment(StopTime=50, Tolerance=1e-8),
    Documentation(info="<html>
<p>A transition with no input arc is always enabled, so the times between its firings are its delays.</p>
</html>"));
end Delays;
