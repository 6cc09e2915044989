within FuelCellReliability.FuelCell;
model Stack "PEM fuel cell stack with gas channels, membrane water, heat balance and ageing"
  parameter Integer cells(min=1) = 20 "Number of cells in series";
  parameter Units.Area area(min=0) = 0.01 "Active area of a cell";
  parameter Real alpha(min=0, max=1, unit="1") = 0.5 "Transfer coefficient";
  parameter Units.CurrentDensity exchangeCurrentDensity(min=0) = 0.005 "At the reference temperature";
  parameter Units.MolarEnergy reactionActivationEnergy(min=0) = 66e3 "Of the exchange current density";
  parameter Units.Temperature referenceTemperature = 343.15 "For the exchange current and the ageing rates";
  parameter Units.AreaResistance contactResistance(min=0) = 6e-6 "Electronic resistance of a cell";
  parameter Units.Length membraneThickness(min=0) = 50e-6 "Thickness of the membrane";
  parameter Units.Length diffusionLength(min=0) = 250e-6 "Thickness of the gas diffusion layer";
  parameter Units.CurrentDensity leakCurrentDensity(min=0) = 20 "Leak current density when new";
  parameter Units.Diffusivity diffusivity(min=0) = 1.5e-6 "Effective diffusivity of oxygen when new";
  parameter Units.Rate bLeak = 0 "Growth rate of the leak current";
  parameter Units.Rate bIon = 0 "Growth rate of the ionic resistance";
  parameter Real bD(unit="m2/s2") = 0 "Change of the diffusivity with age; negative for a loss";
  parameter Units.MolarEnergy ageingActivationEnergy(min=0) = 50e3 "Zero makes ageing depend on time alone";
  parameter Units.HeatCapacity heatCapacity(min=0) = 25e3 "Of cells, end plates and the coolant inside";
  parameter Units.ThermalConductance ambientConductance(min=0) = 3 "Heat loss to the surroundings";
  parameter Units.Temperature ambientTemperature = 298.15 "Temperature of the surroundings";
  parameter Units.Temperature coolantTemperature = 323.15 "Temperature of the entering coolant";
  parameter Units.Temperature gasTemperature = 323.15 "Temperature of the entering gases";
  parameter Units.Pressure backPressure(min=0) = 1.5e5 "Pressure behind both gas outlets";
  parameter Units.Temperature startTemperature = 343.15 "Temperature at the start";

  BondGraphs.Interfaces.Port terminal "Stack voltage and current";
  BondGraphs.Interfaces.MultiPort fuel(n=2) "Anode inlet: hydrogen and water vapour";
  BondGraphs.Interfaces.MultiPort air(n=3) "Cathode inlet: oxygen, nitrogen and water vapour";
  Signals.RealInput coolantFlow(unit="kg/s") "Mass flow of coolant";
  Signals.RealOutput T(unit="K", displayUnit="degC") "Stack temperature";
  Signals.RealOutput voltage(unit="V") "Stack voltage";
  input Units.AreaResistance addedResistance = 0 "Of a cell, from an ageing model outside; set it in a modifier";
  Units.Current current "Stack current";
  Units.Power power "Electric power";

  Parts.GasChannel anode(
    n=2, heatCapacities={28.9, 33.8}, inletTemperature=gasTemperature, backPressure=backPressure,
    outletConductance=cells*area*1e-5, volume=cells*area*1e-3, startFractions={0.818, 0.182}) "Anode channels";
  Parts.GasChannel cathode(
    n=3, heatCapacities={29.5, 29.1, 33.8}, inletTemperature=gasTemperature, backPressure=backPressure,
    outletConductance=cells*area*1e-4, volume=cells*area*2e-3, startFractions={0.114, 0.702, 0.184})
    "Cathode channels";
  Parts.Membrane membrane(area=cells*area, thickness=membraneThickness, T=T) "Water in the membranes";
  Parts.Ageing ageing(
    leakCurrentDensityNew=leakCurrentDensity, diffusivityNew=diffusivity, bLeak=bLeak, bIon=bIon, bD=bD,
    activationEnergy=ageingActivationEnergy, referenceTemperature=referenceTemperature, T=T) "The ageing laws";
  Parts.Reaction reaction "Nernst's equation";
  BondGraphs.TF faraday(modulus=2*Constants.F/cells) "From the reaction to voltage and current";
  BondGraphs.Junction1 circuit(nIn=1, nOut=4) "The stack current";
  Parts.ActivationLoss activation(
    cells=cells, area=area, alpha=alpha, exchangeCurrentDensity=exchangeCurrentDensity,
    activationEnergy=reactionActivationEnergy, referenceTemperature=referenceTemperature,
    leakCurrentDensity=ageing.leakCurrentDensity) "Activation loss";
  BondGraphs.MRS ohmic(
    resistance=cells*(contactResistance + membrane.resistance*ageing.resistanceFactor + addedResistance)/area)
    "Ohmic loss";
  Parts.ConcentrationLoss concentration(
    cells=cells, area=area, alpha=alpha,
    limitingCurrentDensity=4*Constants.F*ageing.diffusivity*cathode.gas.e[1]/(Constants.R*T*diffusionLength))
    "Concentration loss";

  BondGraphs.Junction0 heat(nIn=6, nOut=3) "The stack temperature";
  BondGraphs.C thermalMass(capacitance=heatCapacity, eStart=startTemperature, eNominal=300) "Heat capacity";
  BondGraphs.Junction1 toAmbient(nIn=1, nOut=2) "Heat flow to the surroundings";
  BondGraphs.R insulation(resistance=1/ambientConductance) "Between stack and surroundings";
  BondGraphs.Se ambient(effort=ambientTemperature) "The surroundings";
  Parts.CoolingPlates cooling(inletTemperature=coolantTemperature) "Heat flow to the coolant";
equation
  T = heat.e;
  voltage = terminal.e;
  current = circuit.f;
  power = voltage*current;
  connect(fuel, anode.inlet);
  connect(air, cathode.inlet);
  connect(anode.reactant, reaction.hydrogen);
  connect(cathode.reactant, reaction.oxygen);
  connect(reaction.water, cathode.vapour);
  connect(anode.vapour, membrane.anode);
  connect(cathode.vapour, membrane.cathode);
  connect(reaction.affinity, faraday.a);
  connect(faraday.b, circuit.inputs[1]);
  connect(circuit.outputs[1], activation.port);
  connect(circuit.outputs[2], ohmic.port);
  connect(circuit.outputs[3], concentration.port);
  connect(circuit.outputs[4], terminal);
  connect(reaction.thermal, heat.inputs[1]);
  connect(activation.thermal, heat.inputs[2]);
  connect(ohmic.thermal, heat.inputs[3]);
  connect(concentration.thermal, heat.inputs[4]);
  connect(anode.thermal, heat.inputs[5]);
  connect(cathode.thermal, heat.inputs[6]);
  connect(heat.outputs[1], thermalMass.port);
  connect(heat.outputs[2], toAmbient.inputs[1]);
  connect(toAmbient.outputs[1], insulation.port);
  connect(toAmbient.outputs[2], ambient.port);
  connect(heat.outputs[3], cooling.port);
  connect(coolantFlow, cooling.massFlow);
  annotation (
    Documentation(info="<html>
<p>Equations 3 to 13 of Vasilyev and others. All cells are alike, and each channel is perfectly mixed at the
stack's temperature. The stack does not age unless the three rates are set.</p>
<p>The heat capacity of the gases inside counts as part of the stack's. Water in the membrane has the
enthalpy of vapour. Condensed water drains at once, so there is no flooding.</p>
</html>"));
end Stack;
