within FuelCellReliability.FuelCell.Parts;
model Reaction "Hydrogen and oxygen become water vapour"
  constant Units.MolarEnergy enthalpy = 241.826e3 "Heat released per mole of vapour, at the standard state";
  constant Units.MolarHeatCapacity entropy = 44.42 "Entropy lost per mole of vapour, at the standard state";
  BondGraphs.Interfaces.Port hydrogen "Partial pressure and molar flow of hydrogen";
  BondGraphs.Interfaces.Port oxygen "Partial pressure and molar flow of oxygen";
  BondGraphs.Interfaces.Port water "Partial pressure and molar flow of water vapour";
  BondGraphs.Interfaces.Port affinity "Gibbs energy released per mole, and the rate of reaction";
  BondGraphs.Interfaces.Port thermal "Temperature, and the reversible heat";
  Units.MolarFlow rate "Hydrogen used";
  Units.Voltage nernstVoltage "Reversible voltage of one cell";
protected
  Real quotient(unit="1") "Activities of the reactants over that of the product";
equation
  assert(hydrogen.e > 0 and oxygen.e > 0, "The stack has run out of hydrogen or oxygen. Supply more gas.");
  quotient = hydrogen.e/water.e*sqrt(oxygen.e/Constants.standardPressure);
  affinity.e = enthalpy - thermal.e*(entropy - Constants.R*log(quotient));
  nernstVoltage = affinity.e/(2*Constants.F);
  affinity.f = -rate;
  hydrogen.f = rate;
  oxygen.f = rate/2;
  water.f = -rate;
  thermal.f = -(enthalpy - affinity.e)*rate;
  annotation (
    Documentation(info="<html>
<p>Equation 3, with pressures relative to the standard pressure and a Gibbs energy that is linear in
temperature. What the reaction releases beyond its Gibbs energy leaves as heat.</p>
</html>"));
end Reaction;
