within FuelCellReliability.FuelCell.Parts;
model CoolingPlates "Passes heat to a stream of coolant"
  extends BondGraphs.Interfaces.OnePort;
  parameter Units.Temperature inletTemperature = 323.15 "Temperature of the entering coolant";
  parameter Units.ThermalConductance wallConductance(min=0) = 500 "Between the cells and the coolant";
  parameter Units.SpecificHeatCapacity specificHeat(min=0) = 4180 "Of the coolant";
  Signals.RealInput massFlow(unit="kg/s") "Mass flow of coolant"
    annotation (Placement(transformation(extent={{-110,-50},{-90,-30}}), iconTransformation(origin={0,-100},
      extent={{-10,-10},{10,10}}, rotation=90)));
  BondGraphs.Junction1 toCoolant(nIn=1, nOut=2) "The heat flow"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  BondGraphs.MG transfer(conductance=wallConductance*massFlow*specificHeat/(wallConductance + massFlow*specificHeat))
    "Wall and stream in series" annotation (Placement(transformation(extent={{0,15},{20,35}})));
  BondGraphs.Se coolant(effort=inletTemperature) "The entering coolant"
    annotation (Placement(transformation(extent={{0,-35},{20,-15}})));
equation
  connect(port, toCoolant.inputs[1])
    annotation (Line(points={{-100,0},{-56,0}}, color={191,0,0}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(toCoolant.outputs[1], transfer.port)
    annotation (Line(points={{-44,0},{0,25}}, color={191,0,0}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(toCoolant.outputs[2], coolant.port)
    annotation (Line(points={{-44,0},{0,-25}}, color={191,0,0}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  annotation (
    defaultComponentName="cooling",
    Icon(graphics={
      Rectangle(extent={{-85,-85},{85,85}}, lineColor={95,95,95}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Line(points={{-55,-85},{-55,55},{-18,55},{-18,-55},{18,-55},{18,55},{55,55},{55,-85}}, color={0,127,255},
        thickness=0.5)}),
    Diagram(coordinateSystem(extent={{-130,-60},{40,50}})),
    Documentation(info="<html>
<p>The coolant inside is perfectly mixed, and its heat capacity counts as part of the stack's.</p>
</html>"));
end CoolingPlates;
