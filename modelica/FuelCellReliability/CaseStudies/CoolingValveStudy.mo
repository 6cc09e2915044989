within FuelCellReliability.CaseStudies;
model CoolingValveStudy "An ageing stack whose cooling valve can fail"
  parameter Integer seed = 1 "Seed of the random numbers";
  output Units.Voltage voltage = stack.voltage "Stack voltage";
  output Units.Temperature T = stack.T "Stack temperature";
  FuelCell.Stack stack(bLeak=1e-7, bIon=5.77e-8, bD=-3.5e-14) "The stack";
  FuelCell.GasSupply supply(cells=stack.cells, current=load.current) "Gas for the set current";
  FuelCell.Load load(fullVoltage=0.55*stack.cells, cutOffVoltage=0.45*stack.cells) "A constant current";
  Plant.CoolingValve valve(seed=seed) "The valve and its faults";
  Plant.CoolantLoop coolant "The coolant";
equation
  connect(supply.fuel, stack.fuel);
  connect(supply.air, stack.air);
  connect(stack.terminal, load.port);
  connect(stack.T, valve.T);
  connect(valve.opening, coolant.opening);
  connect(valve.leakage, coolant.leakage);
  connect(coolant.massFlow, stack.coolantFlow);
  annotation (
    experiment(StopTime=18000000, Interval=3600, Tolerance=1e-6),
    Documentation(info="<html>
<p>The case study of Vasilyev, Andrews, Jackson and Dunnett, <em>Reliability Modelling of PEM Fuel Cells
with Hybrid Petri Nets</em>. The valve's failure rate is published. <code>stack.bIon</code> is calibrated so
that a stack with no fault lives 4750 h. All other values are assumed.</p>
</html>"));
end CoolingValveStudy;
