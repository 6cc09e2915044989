within FuelCellReliability.FuelCell.Parts;
model Membrane "Water content and ionic resistance of the membranes"
  parameter Units.Area area(min=0) = 0.2 "Area of all membranes together";
  parameter Units.Length thickness(min=0) = 50e-6 "Thickness of a membrane";
  parameter Units.Concentration acidSites(min=0) = 1800 "Sulfonic acid groups in dry membrane";
  parameter Real sorptionRate(min=0, unit="mol/(m2.s)") = 1e-3 "Uptake per unit of missing water content";
  parameter Real startContent(min=0, unit="1") = 9.5 "Water content at the start";
  BondGraphs.Interfaces.Port anode "Water vapour at the anode";
  BondGraphs.Interfaces.Port cathode "Water vapour at the cathode";
  Signals.RealInput T(unit="K") "Temperature";
  Signals.RealOutput resistance(unit="Ohm.m2") "Ionic resistance of one new membrane";
  BondGraphs.C water(capacitance=acidSites*area*thickness, eStart=startContent, eNominal=10)
    "Its effort is the water content: molecules per acid group";
  BondGraphs.MSf uptake(flowRate=anode.f + cathode.f) "From both sides";
protected
  Units.Pressure saturation = saturationPressure(T);
equation
  anode.f = sorptionRate*area*(equilibriumContent(anode.e/saturation) - water.e);
  cathode.f = sorptionRate*area*(equilibriumContent(cathode.e/saturation) - water.e);
  resistance = thickness/protonConductivity(water.e, T);
  connect(uptake.port, water.port);
  annotation (
    Documentation(info="<html>
<p>Each face takes up or gives off water in proportion to its distance from equilibrium, so water also
crosses from the wetter side to the drier. Electro-osmotic drag is left out.</p>
</html>"));
end Membrane;
