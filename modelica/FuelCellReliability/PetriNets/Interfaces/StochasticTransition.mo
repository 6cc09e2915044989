within FuelCellReliability.PetriNets.Interfaces;
partial model StochasticTransition "Base of a transition with a random delay"
  extends TimedTransition;
  extends Random.Stream;
protected
  Integer draws(start=0, fixed=true) "Numbers drawn so far";
  discrete Real hazardToFiring(start=0, fixed=true, unit="1") "Cumulative hazard at which the delay ends";
equation
  when waiting then
    draws = pre(draws) + 1;
    hazardToFiring = -log(Random.uniform(seed, streamKey, draws));
  end when;
  annotation (
    Documentation(info="<html>
<p>Each delay takes one number from the transition's own stream. <code>hazardToFiring</code> is exponential
with mean 1.</p>
</html>"));
end StochasticTransition;
