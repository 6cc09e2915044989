within FuelCellReliability.FuelCell;
model GasSupply "Humidified hydrogen and air, in proportion to a current"
  extends Icons.Box;
  parameter Integer cells(min=1) = 20 "Number of cells supplied";
  parameter Real fuelStoichiometry(min=1, unit="1") = 1.5 "Hydrogen supplied per hydrogen used";
  parameter Real airStoichiometry(min=1, unit="1") = 2.5 "Oxygen supplied per oxygen used";
  parameter Units.Temperature fuelDewPoint = 318.15 "Dew point of the hydrogen";
  parameter Units.Temperature airDewPoint = 308.15 "Dew point of the air";
  parameter Units.Pressure pressure(min=0) = 1.5e5 "Pressure in the humidifiers";
  Signals.RealInput current(unit="A") "Current for which gas is supplied"
    annotation (Placement(transformation(extent={{-120,-10},{-100,10}})));
  BondGraphs.Interfaces.MultiPort fuel(n=2) "Hydrogen and water vapour"
    annotation (Placement(transformation(extent={{90,40},{110,60}})));
  BondGraphs.Interfaces.MultiPort air(n=3) "Oxygen, nitrogen and water vapour"
    annotation (Placement(transformation(extent={{90,-60},{110,-40}})));
protected
  parameter Units.Pressure fuelVapour = Parts.saturationPressure(fuelDewPoint) "Vapour pressure in the hydrogen";
  parameter Units.Pressure airVapour = Parts.saturationPressure(airDewPoint) "Vapour pressure in the air";
  Units.MolarFlow hydrogen = fuelStoichiometry*cells*current/(2*Constants.F);
  Units.MolarFlow dryAir = airStoichiometry*cells*current/(4*Constants.F*0.21);
equation
  fuel.f = -hydrogen*{1, fuelVapour/(pressure - fuelVapour)};
  air.f = -dryAir*{0.21, 0.79, airVapour/(pressure - airVapour)};
  annotation (
    defaultComponentName="supply",
    Icon(graphics={
      Text(extent={{-40,25},{80,75}}, textString="H2", horizontalAlignment=TextAlignment.Right),
      Text(extent={{-40,-75},{80,-25}}, textString="air", horizontalAlignment=TextAlignment.Right),
      Rectangle(extent={{-70,-60},{-30,40}}, fillColor={213,232,255}, fillPattern=FillPattern.Solid),
      Rectangle(extent={{-58,40},{-42,60}}, fillColor={95,95,95}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>Two modulated sources of flow: ideal mass flow controllers behind ideal humidifiers.</p>
</html>"));
end GasSupply;
