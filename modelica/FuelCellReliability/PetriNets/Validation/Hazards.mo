within FuelCellReliability.PetriNets.Validation;
model Hazards "Hazard rates that change, and delays that are interrupted"
  parameter Integer seed = 1 "Seed of the random numbers";
  Place night(nIn=1, nOut=1) "Marked in every other second";
  Place day(nIn=1, nOut=1, startTokens=1) "Marked in the others";
  DelayedTransition dusk(nIn=1, nOut=1) "Day to night";
  DelayedTransition dawn(nIn=1, nOut=1) "Night to day";
  ConditionalTransition conditional(nPlaces=1, rate=0.2, factors={4}, seed=seed) "Four times as likely at night";
  HazardTransition wave(rate=0.5*(1 + sin(time)), seed=seed) "Follows a continuous variable";
  HazardTransition ageing(rate=0.5*ageing.age, condition=day.marked, resume=true, seed=seed) "Ages by day";
  WeibullTransition resumed(shape=2, scale=2, condition=day.marked, resume=true, seed=seed) "The same law";
  UniformTransition resampled(high=2, condition=day.marked, seed=seed) "Starts anew each day";
equation
  connect(day.outputs[1], dusk.inputs[1]);
  connect(dusk.outputs[1], night.inputs[1]);
  connect(night.outputs[1], dawn.inputs[1]);
  connect(dawn.outputs[1], day.inputs[1]);
  connect(night.marked, conditional.marked[1]);
  annotation (
    experiment(StopTime=50.5, Tolerance=1e-8),
    Documentation(info="<html>
<p>Between two firings the integral of a hazard rate is exponential with mean 1.</p>
</html>"));
end Hazards;
