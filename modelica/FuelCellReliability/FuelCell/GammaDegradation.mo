within FuelCellReliability.FuelCell;
model GammaDegradation "A resistance that grows by a gamma process, with load and age"
  extends Icons.Box;
  extends Random.Stream;
  parameter Real steadiness(min=0, unit="1") = 54.75
    "Multiplies the shape and divides the scale. 1 gives the printed process"
    annotation (Dialog(group="Gamma process"));
  parameter Real alphaNominal(min=0, unit="1") = 0.0076 "Shape after one hour at the nominal load"
    annotation (Dialog(group="Gamma process"));
  parameter Real alphaAtMinLoad(min=0, unit="1") = 0.0214 "The same at the least load"
    annotation (Dialog(group="Gamma process"));
  parameter Real alphaAtMaxLoad(min=0, unit="1") = 0.0214 "The same at the highest load"
    annotation (Dialog(group="Gamma process"));
  parameter Real beta(min=0, unit="1") = 0.7 "Exponent of age" annotation (Dialog(group="Gamma process"));
  parameter Units.AreaResistance scale(min=0) = 0.0517e-4 "Scale of the increments"
    annotation (Dialog(group="Gamma process"));
  parameter Real nominalLoad(unit="W/m2") = 2.381e4 "Load that ages least" annotation (Dialog(group="Load"));
  parameter Real minLoad(unit="W/m2") = 0.175e4 "Least load" annotation (Dialog(group="Load"));
  parameter Real maxLoad(unit="W/m2") = 4.181e4 "Highest load" annotation (Dialog(group="Load"));
  parameter Real changeCost(min=0, unit="Ohm.m4/W") = 0 "Resistance added per change of load"
    annotation (Dialog(group="Load"));
  parameter Units.AreaResistance threshold(min=0) = 0.097e-4 "Resistance at which life ends"
    annotation (Dialog(group="End of life"));
  parameter Boolean replace = false "Whether a failed stack is replaced at once"
    annotation (Dialog(group="End of life"));
  parameter Units.Time startAge(min=0) = 0 "Age at the start" annotation (Dialog(group="Start"));
  parameter Units.AreaResistance startResistance(min=0) = 0 "Added resistance at the start"
    annotation (Dialog(group="Start"));
  parameter Units.Time step(min=0) = 3600 "Time between increments" annotation (Dialog(group="Gamma process"));
  Signals.RealInput load(unit="W/m2") "Power per area"
    annotation (Placement(transformation(extent={{-120,-10},{-100,10}})));
  Signals.RealOutput resistance(unit="Ohm.m2", start=startResistance, fixed=true, nominal=1e-5)
    "Resistance added to a cell" annotation (Placement(transformation(extent={{100,50},{120,70}})));
  Signals.RealOutput age(unit="s") "Time in service of the present stack"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Signals.IntegerOutput replacements(start=0, fixed=true) "Stacks replaced so far"
    annotation (Placement(transformation(extent={{100,-70},{120,-50}})));
protected
  parameter Units.Time startTime(fixed=false) "When the simulation starts";
  Units.Time exposure(start=0, fixed=true, nominal=100) "Integral of alpha";
  discrete Units.Time lastExposure(start=0, fixed=true);
  discrete Units.Time birth(fixed=false) "When the present stack was new";
  discrete Real lastLoad(unit="W/m2", start=0, fixed=true);
  Integer draws(start=0, fixed=true);
  discrete Units.AreaResistance reached(start=startResistance, fixed=true) "Before any replacement";
initial equation
  startTime = time;
  birth = time - startAge;
equation
  der(exposure) = alphaNominal
    + (alphaAtMaxLoad - alphaNominal)*(max(load - nominalLoad, 0)/(maxLoad - nominalLoad))^2
    + (alphaAtMinLoad - alphaNominal)*(min(load - nominalLoad, 0)/(minLoad - nominalLoad))^2;
  age = time - birth;
  when sample(startTime + step, step) then
    draws = pre(draws) + 1;
    lastExposure = exposure;
    lastLoad = pre(load);
    reached = pre(resistance) + (if draws > 1 then changeCost*abs(lastLoad - pre(lastLoad)) else 0)
      + scale/steadiness*Random.standardGamma(seed, streamKey, draws,
        steadiness*(exposure - pre(lastExposure))/step*(((time - pre(birth))/Constants.hour)^beta
        - (max(time - pre(birth) - step, 0)/Constants.hour)^beta));
    replacements = pre(replacements) + (if replace and reached >= threshold then 1 else 0);
    resistance = if replacements > pre(replacements) then 0 else reached;
    birth = if replacements > pre(replacements) then time else pre(birth);
  end when;
  annotation (
    defaultComponentName="ageing",
    Icon(graphics={
      Line(points={{-70,60},{-70,-60},{70,-60}}, color={95,95,95}),
      Line(points={{-70,-60},{-40,-50},{-40,-30},{-5,-25},{-5,5},{25,10},{25,35},{60,40}}, color={191,0,0})}),
    Documentation(info="<html>
<p>Equations 5 to 7 of Houjaryie, Cadet and Berenguer, <em>Prognostic and Energy Management for Multi-Stack Fuel
Cell Systems with Stochastic Non-Homogeneous Degradation</em>. The defaults are their values in SI units, but for
<code>steadiness</code>, which is calibrated to their mean remaining life, and <code>changeCost</code>, which they
do not give.</p>
<p>Each step adds one increment, with alpha averaged over the step. Under a steady load the resistance has the
exact distribution at the end of every step, so a life is late by half a step on average. A change of load
counts from one step's end to the next.</p>
<p>To age a <code>Stack</code>, bind its <code>addedResistance</code> to <code>resistance</code>.</p>
</html>"));
end GammaDegradation;
