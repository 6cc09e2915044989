within FuelCellReliability.FuelCell.Validation;
model PolarizationCurve "A slow sweep of the current at 70 degC"
  parameter Units.Current lastCurrent = 120 "Current at the end of the sweep";
  parameter Units.Time duration = 36000 "Length of the sweep";
  output Units.CurrentDensity currentDensity = stack.current/stack.area "Current density";
  output Units.Voltage cellVoltage = stack.voltage/stack.cells "Voltage of one cell";
  Stack stack(heatCapacity=1e12, coolantFlow=0) "Too heavy to change its temperature";
  GasSupply supply(current=max(stack.current, 10)) "Follows the current, above a least flow";
  BondGraphs.MSf load(flowRate=-lastCurrent*time/duration) "Draws the current";
equation
  connect(supply.fuel, stack.fuel);
  connect(supply.air, stack.air);
  connect(stack.terminal, load.port);
  annotation (
    experiment(StopTime=36000, Tolerance=1e-8),
    Documentation(info="<html>
<p>Plot <code>cellVoltage</code> against <code>currentDensity</code>.</p>
</html>"));
end PolarizationCurve;
