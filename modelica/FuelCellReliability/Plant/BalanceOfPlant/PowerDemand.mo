within FuelCellReliability.Plant.BalanceOfPlant;
model PowerDemand "A demand that is steady, or jumps at random times"
  extends Random.Stream;
  parameter Units.Rate changeRate(min=0) = 0 "Rate of the jumps";
  parameter Real low(min=0) = 0.5 "Smallest demand after a jump";
  parameter Real high(min=0) = 1 "Largest demand after a jump";
  Signals.RealOutput demand "Demand, relative to the rated power";
  PetriNets.ValuePlace level(nIn=1, nOut=1, startTokens=1, startValues={1}) "The demand";
  PetriNets.ExponentialTransition jump(nIn=1, nOut=1, rate=changeRate, seed=seed,
    values={low + (high - low)*Random.uniform(seed, streamKey, jump.firings)}) "The demand changes";
equation
  assert(low > 0 and high >= low, "A demand needs 0 < low <= high.");
  connect(level.outputs[1], jump.inputs[1]);
  connect(jump.outputs[1], level.inputs[1]);
  connect(level.value, demand);
  annotation (
    Documentation(info="<html>
<p>Place P1 and transition T1 of the paper, whose results are for a steady demand.</p>
</html>"));
end PowerDemand;
