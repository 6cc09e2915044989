within FuelCellReliability.FuelCell.Validation;
model GammaAgeing "The gamma process ages the bond-graph stack"
  extends Icons.Example;
  parameter Integer seed = 1 "Seed of the random numbers";
  GammaDegradation ageing(seed=seed, load=ageing.nominalLoad) "At the nominal load"
    annotation (Placement(transformation(extent={{-15,-75},{15,-45}})));
  Stack stack(heatCapacity=1e12, coolantFlow=0, addedResistance=ageing.resistance) "At a constant temperature"
    annotation (Placement(transformation(extent={{-20,-20},{20,20}})));
  GasSupply supply(current=50) "Constant flows" annotation (Placement(transformation(extent={{-90,-20},{-50,20}})));
  BondGraphs.MSf load(flowRate=-50) "A constant current"
    annotation (Placement(transformation(extent={{55,0},{75,20}})));
equation
  connect(supply.fuel, stack.fuel)
    annotation (Line(points={{-50,10},{-20,10}}, thickness=0.5, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(supply.air, stack.air)
    annotation (Line(points={{-50,-10},{-20,-10}}, thickness=0.5, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(stack.terminal, load.port)
    annotation (Line(points={{20,10},{55,10}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  annotation (
    Diagram(coordinateSystem(extent={{-110,-90},{90,40}})),
    experiment(StopTime=720000, Interval=3600, Tolerance=1e-6),
    Documentation(info="<html>
<p>The voltage falls by the current density times the added resistance, in each cell.</p>
</html>"));
end GammaAgeing;
