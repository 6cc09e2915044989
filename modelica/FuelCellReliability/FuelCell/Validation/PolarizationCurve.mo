within FuelCellReliability.FuelCell.Validation;
model PolarizationCurve "A slow sweep of the current at 70 degC"
  extends Icons.Example;
  parameter Units.Current lastCurrent = 120 "Current at the end of the sweep";
  parameter Units.Time duration = 36000 "Length of the sweep";
  output Units.CurrentDensity currentDensity = stack.current/stack.area "Current density";
  output Units.Voltage cellVoltage = stack.voltage/stack.cells "Voltage of one cell";
  Stack stack(heatCapacity=1e12, coolantFlow=0) "Too heavy to change its temperature"
    annotation (Placement(transformation(extent={{-20,-20},{20,20}})));
  GasSupply supply(current=max(stack.current, 10)) "Follows the current, above a least flow"
    annotation (Placement(transformation(extent={{-90,-20},{-50,20}})));
  BondGraphs.MSf load(flowRate=-lastCurrent*time/duration) "Draws the current"
    annotation (Placement(transformation(extent={{55,0},{75,20}})));
equation
  connect(supply.fuel, stack.fuel)
    annotation (Line(points={{-50,10},{-20,10}}, thickness=0.5, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(supply.air, stack.air)
    annotation (Line(points={{-50,-10},{-20,-10}}, thickness=0.5, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(stack.terminal, load.port)
    annotation (Line(points={{20,10},{55,10}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  annotation (
    Diagram(coordinateSystem(extent={{-110,-40},{90,40}})),
    experiment(StopTime=36000, Tolerance=1e-8),
    Documentation(info="<html>
<p>Plot <code>cellVoltage</code> against <code>currentDensity</code>.</p>
</html>"));
end PolarizationCurve;
