within FuelCellReliability.CaseStudies;
model BalanceOfPlantStudy "A four-cell stack whose voltage decays faster after each fault of its plant"
  parameter Integer seed = 1 "Seed of the random numbers";
  parameter Units.Voltage thresholds[5] = {3.8, 3.6, 3.4, 3.2, 3.0} "Limits at which to note the life";
  output Units.Voltage voltage = stack.voltage "Stack voltage";
  discrete output Units.Time lives[5](each start=0, each fixed=true) "Life at each threshold, or 0 until it ends";
  Plant.BalanceOfPlant.PowerDemand load(seed=seed) "Power demand";
  Plant.BalanceOfPlant.ControlUnit control(n=4) "Control unit";
  Plant.BalanceOfPlant.HydrogenSupply hydrogen(seed=seed) "Hydrogen supply";
  Plant.BalanceOfPlant.AirSupply air(seed=seed) "Reaction air supply";
  Plant.BalanceOfPlant.Cooling cooling(seed=seed) "Cooling";
  Plant.BalanceOfPlant.Humidification humidifier(seed=seed) "Humidification";
  Plant.Inspection inspection "Reveals failed sensors and a stuck valve";
  Plant.PeriodicPurge purge "Recovers the reversible loss";
  Plant.BalanceOfPlant.StackVoltage stack(damageTime=44.83*Constants.hour, seed=seed) "The stack";
equation
  for i in 1:5 loop
    when stack.purgedVoltage < thresholds[i] then
      lives[i] = time;
    end when;
  end for;
  connect(load.demand, control.demand);
  connect(load.demand, hydrogen.demand);
  connect(control.commands[1], hydrogen.command);
  connect(hydrogen.flowRate, control.flowRates[1]);
  connect(hydrogen.reading, control.readings[1]);
  connect(inspection.inspecting, hydrogen.inspecting);
  connect(load.demand, air.demand);
  connect(control.commands[2], air.command);
  connect(air.flowRate, control.flowRates[2]);
  connect(air.reading, control.readings[2]);
  connect(inspection.inspecting, air.inspecting);
  connect(load.demand, cooling.demand);
  connect(control.commands[3], cooling.command);
  connect(cooling.flowRate, control.flowRates[3]);
  connect(cooling.reading, control.readings[3]);
  connect(inspection.inspecting, cooling.inspecting);
  connect(load.demand, humidifier.demand);
  connect(control.commands[4], humidifier.command);
  connect(humidifier.flowRate, control.flowRates[4]);
  connect(humidifier.reading, control.readings[4]);
  connect(inspection.inspecting, humidifier.inspecting);
  connect(hydrogen.tooLittle, stack.starved);
  connect(air.tooLittle, stack.flooded);
  connect(air.tooMuch, stack.contaminated);
  connect(cooling.tooLittle, stack.hot);
  connect(humidifier.tooLittle, stack.dry);
  connect(purge.purging, stack.purging);
  annotation (
    experiment(StopTime=18001800, Interval=3600, Tolerance=1e-6),
    Documentation(info="<html>
<p>The case study of Fecarotti and Andrews, <em>Performance modelling of fuel cell systems through Petri
nets</em>. The mean times of the equipment and the ranges of the decay rates are published.
<code>stack.damageTime</code> is calibrated to the mean life at 3.8 V. All other values are assumed.</p>
</html>"));
end BalanceOfPlantStudy;
