within FuelCellReliability.FuelCell.Validation;
model GammaAgeing "The gamma process ages the bond-graph stack"
  parameter Integer seed = 1 "Seed of the random numbers";
  GammaDegradation ageing(seed=seed, load=ageing.nominalLoad) "At the nominal load";
  Stack stack(heatCapacity=1e12, coolantFlow=0, addedResistance=ageing.resistance) "At a constant temperature";
  GasSupply supply(current=50) "Constant flows";
  BondGraphs.MSf load(flowRate=-50) "A constant current";
equation
  connect(supply.fuel, stack.fuel);
  connect(supply.air, stack.air);
  connect(stack.terminal, load.port);
  annotation (
    experiment(StopTime=720000, Interval=3600, Tolerance=1e-6),
    Documentation(info="<html>
<p>The voltage falls by the current density times the added resistance, in each cell.</p>
</html>"));
end GammaAgeing;
