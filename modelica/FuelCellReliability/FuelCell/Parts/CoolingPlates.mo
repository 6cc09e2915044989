within FuelCellReliability.FuelCell.Parts;
model CoolingPlates "Passes heat to a stream of coolant"
  extends BondGraphs.Interfaces.OnePort;
  parameter Units.Temperature inletTemperature = 323.15 "Temperature of the entering coolant";
  parameter Units.ThermalConductance wallConductance(min=0) = 500 "Between the cells and the coolant";
  parameter Units.SpecificHeatCapacity specificHeat(min=0) = 4180 "Of the coolant";
  Signals.RealInput massFlow(unit="kg/s") "Mass flow of coolant";
  BondGraphs.Junction1 toCoolant(nIn=1, nOut=2) "The heat flow";
  BondGraphs.MG transfer(conductance=wallConductance*massFlow*specificHeat/(wallConductance + massFlow*specificHeat))
    "Wall and stream in series";
  BondGraphs.Se coolant(effort=inletTemperature) "The entering coolant";
equation
  connect(port, toCoolant.inputs[1]);
  connect(toCoolant.outputs[1], transfer.port);
  connect(toCoolant.outputs[2], coolant.port);
  annotation (
    Documentation(info="<html>
<p>The coolant inside is perfectly mixed, and its heat capacity counts as part of the stack's.</p>
</html>"));
end CoolingPlates;
