within FuelCellReliability.FuelCell.Parts;
model Ageing "Leak current, ionic resistance and diffusivity as the stack ages"
  extends Icons.Box;
  parameter Units.CurrentDensity leakCurrentDensityNew(min=0) = 20 "Leak current density when new";
  parameter Units.Diffusivity diffusivityNew(min=0) = 1.5e-6 "Diffusivity of oxygen when new";
  parameter Units.Rate bLeak = 0 "Growth rate of the leak current";
  parameter Units.Rate bIon = 0 "Growth rate of the ionic resistance";
  parameter Real bD(unit="m2/s2") = 0 "Change of the diffusivity with age; negative for a loss";
  parameter Units.MolarEnergy activationEnergy(min=0) = 0 "Zero makes the age equal to time";
  parameter Units.Temperature referenceTemperature = 343.15 "Where the age advances like time";
  Signals.RealInput T(unit="K") "Temperature" annotation (Placement(transformation(extent={{-120,-10},{-100,10}})));
  Signals.RealOutput leakCurrentDensity(unit="A/m2") "Leak current density"
    annotation (Placement(transformation(extent={{100,50},{120,70}})));
  Signals.RealOutput resistanceFactor(unit="1") "Ionic resistance relative to a new membrane"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Signals.RealOutput diffusivity(unit="m2/s") "Diffusivity of oxygen"
    annotation (Placement(transformation(extent={{100,-70},{120,-50}})));
  Units.Time age(start=0, fixed=true, nominal=3600) "Time at the reference temperature that ages as much";
equation
  der(age) = exp(activationEnergy/Constants.R*(1/referenceTemperature - 1/T));
  leakCurrentDensity = leakCurrentDensityNew*exp(bLeak*age);
  resistanceFactor = exp(bIon*age);
  diffusivity = max(diffusivityNew + bD*age, 0.01*diffusivityNew);
  annotation (
    Icon(graphics={
      Line(points={{-70,60},{-70,-60},{70,-60}}, color={95,95,95}),
      Line(points={{-70,-50},{-20,-38},{20,-12},{60,45}}, color={191,0,0})}),
    Documentation(info="<html>
<p>Equations 11 to 13, on a clock that runs faster when the stack is hot. The linear law for the diffusivity
stops at 1 % of its first value.</p>
</html>"));
end Ageing;
