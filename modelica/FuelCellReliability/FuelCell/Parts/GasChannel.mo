within FuelCellReliability.FuelCell.Parts;
model GasChannel "The gas channels on one side of all cells"
  parameter Integer n(min=2) = 2 "Number of species: the reactant first, water vapour last";
  parameter Units.MolarHeatCapacity heatCapacities[n] = fill(30, n) "Of each species";
  parameter Units.Volume volume(min=0) = 2e-4 "Volume of the channels";
  parameter Real outletConductance(min=0, unit="mol/(s.Pa)") = 2e-6 "Molar flow per pressure drop at the outlet";
  parameter Units.Pressure backPressure(min=0) = 1.5e5 "Pressure behind the outlet";
  parameter Units.Temperature inletTemperature = 323.15 "Temperature of the entering gas";
  parameter Units.Fraction startFractions[n] = fill(1/n, n) "Mole fractions at the start";
  parameter Units.Time condensationTime(min=0) = 0.01 "Time in which an excess of vapour condenses";
  constant Units.MolarEnergy latentHeat = 42e3 "Of water, near 70 degC";
  BondGraphs.Interfaces.MultiPort inlet(n=n) "The entering gas";
  BondGraphs.Interfaces.Port reactant "The first species, at the electrode";
  BondGraphs.Interfaces.Port vapour "The last species, at the electrode";
  BondGraphs.Interfaces.Port thermal "Temperature, and enthalpy in less enthalpy out";
  BondGraphs.Multi.Junction0 gas(n=n, nIn=1, nOut=3) "The partial pressures";
  BondGraphs.Multi.MC holdup(
    n=n, eStart=backPressure*startFractions, capacitance=volume/(Constants.R*thermal.e),
    qNominal=backPressure*volume/(Constants.R*Constants.standardTemperature)) "The ideal gas law";
  BondGraphs.Multi.MSf outlet(n=n, flowRate=-outflow) "Gas leaves with the channel's composition";
  BondGraphs.Multi.Splitter species(n=n) "One bond for each species";
  BondGraphs.MSf drain(flowRate=-condensation) "Takes away condensed water";
  BondGraphs.MSf enthalpy(flowRate=enthalpyIn - enthalpyOut) "Into the heat balance";
  Units.Pressure pressure "Total pressure";
  Units.MolarFlow outflow[n] "Gas through the outlet";
  Units.MolarFlow condensation "Water that leaves as liquid";
  Units.Power enthalpyIn "Sensible enthalpy of the entering gas";
  Units.Power enthalpyOut "Sensible enthalpy of the leaving gas and liquid";
equation
  pressure = sum(gas.e);
  outflow = outletConductance*(1 - backPressure/pressure)*gas.e;
  condensation = volume/(Constants.R*thermal.e*condensationTime)*max(gas.e[n] - saturationPressure(thermal.e), 0);
  enthalpyIn = heatCapacities*inlet.f*(inletTemperature - Constants.standardTemperature);
  enthalpyOut = (heatCapacities*outflow + heatCapacities[n]*condensation)*(thermal.e - Constants.standardTemperature)
    - latentHeat*condensation;
  connect(inlet, gas.inputs[1]);
  connect(gas.outputs[1], holdup.port);
  connect(gas.outputs[2], outlet.port);
  connect(gas.outputs[3], species.port);
  connect(species.bonds[1], reactant);
  connect(species.bonds[n], vapour);
  connect(species.bonds[n], drain.port);
  connect(enthalpy.port, thermal);
  annotation (
    Documentation(info="<html>
<p>Equations 8 and 10, for each species. Enthalpies count from the standard temperature. Vapour above the
saturation pressure condenses and drains.</p>
</html>"));
end GasChannel;
