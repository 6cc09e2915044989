within FuelCellReliability.PetriNets.Validation;
model Distributions "One transition for each further law of delay"
  extends Icons.Example;
  parameter Integer seed = 1 "Seed of the random numbers";
  LognormalTransition lognormal(median=2, sigma=0.6, seed=seed) "Skewed"
    annotation (Placement(transformation(extent={{-85,15},{-65,35}})));
  GammaTransition gamma(shape=3.5, scale=0.5, seed=seed) "Several stages"
    annotation (Placement(transformation(extent={{-35,15},{-15,35}})));
  GammaTransition steepGamma(shape=0.6, scale=3, seed=seed) "A density with no upper bound"
    annotation (Placement(transformation(extent={{15,15},{35,35}})));
  UniformTransition uniform(low=1, high=3, seed=seed) "Flat"
    annotation (Placement(transformation(extent={{65,15},{85,35}})));
  TriangularTransition triangular(low=1, mode=1.5, high=4, seed=seed) "Peaked"
    annotation (Placement(transformation(extent={{-85,-35},{-65,-15}})));
  TruncatedNormalTransition normal(mean=2, standardDeviation=1.5, low=0.5, high=3, seed=seed) "Cut on both sides"
    annotation (Placement(transformation(extent={{-35,-35},{-15,-15}})));
  TruncatedNormalTransition tail(mean=-38, standardDeviation=1, low=2, seed=seed) "40 deviations out"
    annotation (Placement(transformation(extent={{15,-35},{35,-15}})));
  TabulatedTransition tabulated(delays={1, 2, 4}, probabilities={5, 3, 2}, seed=seed) "Three values"
    annotation (Placement(transformation(extent={{65,-35},{85,-15}})));
  annotation (
    Diagram(coordinateSystem(extent={{-100,-50},{100,50}})),
    experiment(StopTime=50.5, Tolerance=1e-8),
    Documentation(info="<html>
<p>A transition with no input arc is always enabled, so the times between its firings are its delays.</p>
</html>"));
end Distributions;
