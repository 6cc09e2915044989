within FuelCellReliability.CaseStudies;
model CoolingValveStudy "An ageing stack whose cooling valve can fail"
  extends Icons.Example;
  parameter Integer seed = 1 "Seed of the random numbers";
  output Units.Voltage voltage = stack.voltage "Stack voltage";
  output Units.Temperature T = stack.T "Stack temperature";
  FuelCell.Stack stack(bLeak=1e-7, bIon=5.77e-8, bD=-3.5e-14) "The stack"
    annotation (Placement(transformation(extent={{-40,15},{0,55}})));
  FuelCell.GasSupply supply(cells=stack.cells, current=load.current) "Gas for the set current"
    annotation (Placement(transformation(extent={{-110,15},{-70,55}})));
  FuelCell.Load load(fullVoltage=0.55*stack.cells, cutOffVoltage=0.45*stack.cells) "A constant current"
    annotation (Placement(transformation(extent={{40,35},{60,55}})));
  Plant.CoolingValve valve(seed=seed) "The valve and its faults"
    annotation (Placement(transformation(extent={{110,-50},{70,-10}})));
  Plant.CoolantLoop coolant "The coolant" annotation (Placement(transformation(extent={{40,-50},{0,-10}})));
equation
  connect(supply.fuel, stack.fuel)
    annotation (Line(points={{-70,45},{-40,45}}, thickness=0.5, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(supply.air, stack.air)
    annotation (Line(points={{-70,25},{-40,25}}, thickness=0.5, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(stack.terminal, load.port)
    annotation (Line(points={{0,45},{40,45}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(stack.T, valve.T) annotation (Line(points={{2,25},{130,25},{130,-30},{112,-30}}, color={0,0,127}));
  connect(valve.opening, coolant.opening) annotation (Line(points={{68,-20},{42,-20}}, color={0,0,127}));
  connect(valve.leakage, coolant.leakage) annotation (Line(points={{68,-40},{42,-40}}, color={0,0,127}));
  connect(coolant.massFlow, stack.coolantFlow) annotation (Line(points={{-2,-30},{-20,-30},{-20,13}}, color={0,0,127}));
  annotation (
    Diagram(coordinateSystem(extent={{-130,-70},{140,80}})),
    experiment(StopTime=18000000, Interval=3600, Tolerance=1e-6),
    Documentation(info="<html>
<p>The case study of Vasilyev, Andrews, Jackson and Dunnett, <em>Reliability Modelling of PEM Fuel Cells
with Hybrid Petri Nets</em>. The valve's failure rate is published. <code>stack.bIon</code> is calibrated so
that a stack with no fault lives 4750 h. All other values are assumed.</p>
</html>"));
end CoolingValveStudy;
