within FuelCellReliability.Plant.BalanceOfPlant;
model StackVoltage "A voltage that falls along straight lines, and partly recovers at each purge"
  extends Random.Stream;
  constant Units.VoltageRate microvoltPerHour = 1e-6/3600 "Unit of the published rates";
  parameter Units.Voltage startVoltage = 4 "Voltage of the new stack";
  parameter Units.Voltage limit = 3.8 "Life ends at the first purge that leaves the voltage below this";
  parameter Units.VoltageRate normalLow(min=0) = microvoltPerHour "Smallest decay rate in normal operation";
  parameter Units.VoltageRate normalHigh(min=0) = 10*microvoltPerHour "Largest decay rate in normal operation";
  parameter Units.Time settlingTime(min=0) = Constants.hour "Mean time in which a reversible loss turns permanent";
  parameter Units.Time damageTime(min=0) "Exposure after which a condition's whole rate stays for good";
  Signals.BooleanInput purging "True during a purge";
  Signals.BooleanInput hot "The stack is too hot";
  Signals.BooleanInput dry "The gases are too dry";
  Signals.BooleanInput flooded "Water builds up";
  Signals.BooleanInput contaminated "Impurities come in";
  Signals.BooleanInput starved "Hydrogen is short";
  Signals.RealOutput voltage(unit="V") "Stack voltage";
  discrete Units.Voltage purgedVoltage(start=startVoltage, fixed=true) "Voltage after the latest purge";
  discrete Units.VoltageRate rate "Present decay rate";
  AdverseCondition highTemperature(low=16*microvoltPerHour, high=40*microvoltPerHour, damageTime=damageTime,
    seed=seed) "The stack is too hot";
  AdverseCondition dryOperation(low=14*microvoltPerHour, high=200*microvoltPerHour, damageTime=damageTime,
    seed=seed) "The gases are too dry";
  AdverseCondition flooding(low=14*microvoltPerHour, high=160*microvoltPerHour, damageTime=damageTime,
    seed=seed) "Water builds up";
  AdverseCondition contamination(low=1*microvoltPerHour, high=12*microvoltPerHour, damageTime=damageTime,
    seed=seed) "Impurities come in";
  AdverseCondition starvation(low=50*microvoltPerHour, high=180*microvoltPerHour, damageTime=damageTime,
    seed=seed) "Hydrogen is short";
  PetriNets.Place sound(nOut=1, startTokens=1) "Every purge has lifted the voltage over the limit";
  PetriNets.Place worn(nIn=1) "The life has ended";
  PetriNets.ImmediateTransition wearOut(nIn=1, nOut=1, condition=purgedVoltage < limit) "A purge falls short";
protected
  parameter Units.VoltageRate normalRate(fixed=false) "This stack's decay rate in normal operation";
  Boolean odd "Flips whenever an episode starts or ends";
  Integer changes(start=0, fixed=true) "Starts and ends of episodes so far";
  discrete Units.Time since(start=0, fixed=true) "Start of the present straight line";
  discrete Units.Voltage loss(start=0, fixed=true) "Whole loss at that time";
  discrete Units.Voltage reversible(start=0, fixed=true) "Its reversible part, before any purge at that time";
  Boolean purged(start=false, fixed=true) "The line starts at a purge";
initial equation
  normalRate = normalLow + (normalHigh - normalLow)*Random.uniform(seed, streamKey, 1);
  pre(rate) = normalRate;
  pre(odd) = false;
equation
  assert(settlingTime > 0, "The settling time of the reversible loss must be positive.");
  changes = pre(highTemperature.onset.firings) + pre(highTemperature.relief.firings)
    + pre(dryOperation.onset.firings) + pre(dryOperation.relief.firings)
    + pre(flooding.onset.firings) + pre(flooding.relief.firings)
    + pre(contamination.onset.firings) + pre(contamination.relief.firings)
    + pre(starvation.onset.firings) + pre(starvation.relief.firings);
  odd = pre(odd) <> (changes > pre(changes));
  when {purging, odd, not odd} then
    reversible = pre(rate)*settlingTime + ((if pre(purged) then 0 else pre(reversible)) - pre(rate)*settlingTime)
      *exp(-(time - pre(since))/settlingTime);
    purged = purging;
    loss = pre(loss) + pre(rate)*(time - pre(since)) - (if purging then reversible else 0);
    purgedVoltage = if purging then startVoltage - loss else pre(purgedVoltage);
    since = time;
    rate = normalRate
      + highTemperature.rate + highTemperature.lastingRate
      + dryOperation.rate + dryOperation.lastingRate
      + flooding.rate + flooding.lastingRate
      + contamination.rate + contamination.lastingRate
      + starvation.rate + starvation.lastingRate;
  end when;
  voltage = startVoltage - loss - rate*(time - since);
  connect(hot, highTemperature.active);
  connect(dry, dryOperation.active);
  connect(flooded, flooding.active);
  connect(contaminated, contamination.active);
  connect(starved, starvation.active);
  connect(sound.outputs[1], wearOut.inputs[1]);
  connect(wearOut.outputs[1], worn.inputs[1]);
  annotation (
    Documentation(info="<html>
<p>The ranges of the rates are those of Table 2 of the paper, and the rates of simultaneous conditions add up.</p>
<p>All loss is reversible at first and turns permanent at the rate 1/<code>settlingTime</code>. A purge recovers
what is still reversible. The paper gives no law for the recovery; this one is assumed. It is solved in closed
form from event to event, so the model has no continuous state.</p>
</html>"));
end StackVoltage;
