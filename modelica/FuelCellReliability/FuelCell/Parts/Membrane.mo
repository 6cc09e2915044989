within FuelCellReliability.FuelCell.Parts;
model Membrane "Water content and ionic resistance of the membranes"
  extends Icons.Box;
  parameter Units.Area area(min=0) = 0.2 "Area of all membranes together";
  parameter Units.Length thickness(min=0) = 50e-6 "Thickness of a membrane";
  parameter Units.Concentration acidSites(min=0) = 1800 "Sulfonic acid groups in dry membrane";
  parameter Real sorptionRate(min=0, unit="mol/(m2.s)") = 1e-3 "Uptake per unit of missing water content";
  parameter Real startContent(min=0, unit="1") = 9.5 "Water content at the start";
  BondGraphs.Interfaces.Port anode "Water vapour at the anode"
    annotation (Placement(transformation(extent={{-90,20},{-70,40}}), iconTransformation(extent={{90,50},{110,70}})));
  BondGraphs.Interfaces.Port cathode "Water vapour at the cathode"
    annotation (Placement(transformation(extent={{-90,-10},{-70,10}}),
      iconTransformation(extent={{90,-70},{110,-50}})));
  Signals.RealInput T(unit="K") "Temperature"
    annotation (Placement(transformation(extent={{-90,-40},{-70,-20}}),
      iconTransformation(extent={{-120,40},{-100,60}})));
  Signals.RealOutput resistance(unit="Ohm.m2") "Ionic resistance of one new membrane"
    annotation (Placement(transformation(extent={{70,-10},{90,10}}),
      iconTransformation(extent={{-100,-60},{-120,-40}})));
  BondGraphs.C water(capacitance=acidSites*area*thickness, eStart=startContent, eNominal=10)
    "Its effort is the water content: molecules per acid group"
    annotation (Placement(transformation(extent={{20,-10},{40,10}})));
  BondGraphs.MSf uptake(flowRate=anode.f + cathode.f) "From both sides"
    annotation (Placement(transformation(extent={{-10,-10},{-30,10}})));
protected
  Units.Pressure saturation = saturationPressure(T);
equation
  anode.f = sorptionRate*area*(equilibriumContent(anode.e/saturation) - water.e);
  cathode.f = sorptionRate*area*(equilibriumContent(cathode.e/saturation) - water.e);
  resistance = thickness/protonConductivity(water.e, T);
  connect(uptake.port, water.port)
    annotation (Line(points={{-10,0},{20,0}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  annotation (
    Icon(graphics={
      Rectangle(extent={{-80,-25},{80,25}}, fillColor={213,232,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-70,-22},{70,22}}, textString="H2O")}),
    Diagram(coordinateSystem(extent={{-110,-50},{110,50}})),
    Documentation(info="<html>
<p>Each face takes up or gives off water in proportion to its distance from equilibrium, so water also
crosses from the wetter side to the drier. Electro-osmotic drag is left out.</p>
</html>"));
end Membrane;
