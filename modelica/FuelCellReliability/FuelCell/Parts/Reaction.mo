within FuelCellReliability.FuelCell.Parts;
model Reaction "Hydrogen and oxygen become water vapour"
  extends Icons.Box;
  constant Units.MolarEnergy enthalpy = 241.826e3 "Heat released per mole of vapour, at the standard state";
  constant Units.MolarHeatCapacity entropy = 44.42 "Entropy lost per mole of vapour, at the standard state";
  BondGraphs.Interfaces.Port hydrogen "Partial pressure and molar flow of hydrogen"
    annotation (Placement(transformation(extent={{-110,50},{-90,70}})));
  BondGraphs.Interfaces.Port oxygen "Partial pressure and molar flow of oxygen"
    annotation (Placement(transformation(extent={{-110,-70},{-90,-50}})));
  BondGraphs.Interfaces.Port water "Partial pressure and molar flow of water vapour"
    annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  BondGraphs.Interfaces.Port affinity "Gibbs energy released per mole, and the rate of reaction"
    annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  BondGraphs.Interfaces.Port thermal "Temperature, and the reversible heat"
    annotation (Placement(transformation(extent={{-10,-110},{10,-90}})));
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
    Icon(graphics={
      Text(extent={{-80,10},{80,60}}, textString="2 H2 + O2"),
      Line(points={{-40,0},{40,0},{25,10}}),
      Text(extent={{-80,-52},{80,-16}}, textString="2 H2O")}),
    Documentation(info="<html>
<p>Equation 3, with pressures relative to the standard pressure and a Gibbs energy that is linear in
temperature. What the reaction releases beyond its Gibbs energy leaves as heat.</p>
</html>"));
end Reaction;
