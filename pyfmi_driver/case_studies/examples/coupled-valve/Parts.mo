package Parts "The cooling-valve study, cut into a plant and a fault net"
  import FuelCellReliability.{FuelCell, Plant, Signals};

  model CooledStack "The physics, which knows nothing of faults"
    Signals.RealInput opening(unit="1") "Of the coolant valve";
    Signals.RealInput leakage(unit="1") "1 while coolant leaks";
    Signals.RealOutput T(unit="K") = stack.T "Stack temperature";
    Signals.RealOutput voltage(unit="V") = stack.voltage "Stack voltage";
    FuelCell.Stack stack(bLeak=1e-7, bIon=5.77e-8, bD=-3.5e-14);
    FuelCell.GasSupply supply(cells=stack.cells, current=load.current);
    FuelCell.Load load(fullVoltage=0.55*stack.cells, cutOffVoltage=0.45*stack.cells);
    Plant.CoolantLoop coolant(opening=opening, leakage=leakage);
  equation
    connect(supply.fuel, stack.fuel);
    connect(supply.air, stack.air);
    connect(stack.terminal, load.port);
    connect(coolant.massFlow, stack.coolantFlow);
  end CooledStack;

  model ValveNets "The valve's two nets"
    parameter Integer seed = 1 "Seed of the random numbers";
    Signals.RealInput T(unit="K") "Temperature to be held";
    Signals.RealOutput opening(unit="1") = valve.opening "0 is closed and 1 is open";
    Signals.RealOutput leakage(unit="1") = valve.leakage "1 while coolant leaks";
    // Named as in the single model, so that a seed gives the same faults.
    Plant.CoolingValve valve(T=T, seed=seed);
  end ValveNets;
end Parts;
