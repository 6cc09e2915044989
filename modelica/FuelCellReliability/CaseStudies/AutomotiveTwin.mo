within FuelCellReliability.CaseStudies;
model AutomotiveTwin "A simulated ageing test of an 8-cell stack under an automotive cycle"
  extends Icons.Example;
  parameter Integer seed = 1 "Seed of the random numbers";
  parameter Integer cells(min=1) = 8 "Number of cells in series" annotation (Dialog(group="Polarization curve"));
  parameter Units.Voltage E(min=0) = 0.95 "Cell voltage at 1 A without ohmic and concentration losses"
    annotation (Dialog(group="Polarization curve"));
  parameter Units.Voltage A(min=0) = 0.03 "Tafel slope" annotation (Dialog(group="Polarization curve"));
  parameter Units.Resistance R(min=0) = 1e-3 "Resistance of a new cell" annotation (Dialog(group="Polarization curve"));
  parameter Units.Voltage B(min=0) = 0.04 "Coefficient of the concentration loss"
    annotation (Dialog(group="Polarization curve"));
  parameter Units.Current iL(min=0) = 330 "Limiting current when new" annotation (Dialog(group="Polarization curve"));
  parameter Units.Voltage idleVoltage(min=0) = 0.9 "Cell voltage at the start of each cycle"
    annotation (Dialog(group="Load cycle"));
  parameter Units.Voltage driveVoltage(min=0) = 0.7 "Cell voltage in the rest of it"
    annotation (Dialog(group="Load cycle"));
  parameter Units.Time idleTime(min=0) = 10 "Time at the idle current" annotation (Dialog(group="Load cycle"));
  parameter Units.Time cycleTime(min=0) = 60 "Length of a cycle" annotation (Dialog(group="Load cycle"));
  parameter Units.Time adjustmentInterval(min=0) = 25*3600 "Between characterisations, which reset the currents"
    annotation (Dialog(group="Load cycle"));
  parameter Units.Time sampleInterval(min=0) = 1 "Between measurements" annotation (Dialog(group="Measurement"));
  parameter Units.Voltage voltageNoise(min=0) = 0.01 "Standard deviation of a measured stack voltage"
    annotation (Dialog(group="Measurement"));
  parameter Units.Rate startSpeed = 0.5/(124*3600) "Speed of ageing at the start" annotation (Dialog(group="Ageing"));
  parameter Real speedNoise(min=0, unit="1") = 0.02 "Standard deviation of its hourly change, as a share of that"
    annotation (Dialog(group="Ageing"));
  parameter Units.Rate reversibleSpeed(min=0) = 0 "Speed of the ageing that a characterisation undoes"
    annotation (Dialog(group="Ageing"));
  parameter Units.Time sweepTime(min=0) = 0 "If above 0, the current rises to 0.9 iL in this time, with no cycle"
    annotation (Dialog(group="Load cycle"));

  output Real alpha(start=0, fixed=true, unit="1") "True lasting ageing";
  discrete output Units.Rate beta(start=startSpeed, fixed=true) "Its true speed";
  output Real totalAlpha(unit="1") "With the reversible ageing";
  discrete output Units.Current current(start=0, fixed=true) "Measured current";
  discrete output Units.Voltage voltage(start=0, fixed=true) "Measured stack voltage";
  output Integer samples(start=0, fixed=true) "Measurements so far";
protected
  model NoiseSource "Names a stream of random numbers"
    extends FuelCellReliability.Icons.Box;
    extends FuelCellReliability.Random.Stream;
    parameter Real key(fixed=false) "The stream";
  initial equation
    key = streamKey;
    annotation (Icon(graphics={Line(points={{-80,0},{-55,40},{-30,-50},{-5,20},{20,-20},{45,35},{80,-30}})}));
  end NoiseSource;

  NoiseSource sensor(seed=seed) "Noise of the measured voltage"
    annotation (Placement(transformation(extent={{45,15},{75,45}})));
  NoiseSource wander(seed=seed) "Changes of the speed of ageing"
    annotation (Placement(transformation(extent={{-125,15},{-95,45}})));
  Integer hours(start=0, fixed=true);
  discrete Units.Time adjusted(start=0, fixed=true);
  discrete Units.Current idleCurrent(start=0, fixed=true);
  discrete Units.Current driveCurrent(start=0, fixed=true);
equation
  der(alpha) = beta;
  totalAlpha = alpha + reversibleSpeed*(time - adjusted);
  when sample(Constants.hour, Constants.hour) then
    hours = pre(hours) + 1;
    beta = pre(beta) + speedNoise*startSpeed*Random.standardNormal(seed, wander.key, hours);
  end when;
  when sample(0, adjustmentInterval) then
    adjusted = time;
    idleCurrent = FuelCell.Parts.currentAtVoltage(idleVoltage, alpha, E, A, R, B, iL);
    driveCurrent = FuelCell.Parts.currentAtVoltage(driveVoltage, alpha, E, A, R, B, iL);
  end when;
  when sample(0, sampleInterval) then
    samples = pre(samples) + 1;
    current = if sweepTime > 0 then 0.9*iL*min(time/sweepTime, 1)
      elseif mod(pre(samples)*sampleInterval, cycleTime) < idleTime then idleCurrent else driveCurrent;
    voltage = cells*FuelCell.Parts.agedCellVoltage(current, totalAlpha, E, A, R, B, iL)
      + voltageNoise*Random.standardNormal(seed, sensor.key, samples);
  end when;
  annotation (
    Diagram(coordinateSystem(extent={{-150,-60},{100,60}}), graphics={
      Rectangle(extent={{-70,20},{-20,40}}, lineColor={95,95,95}),
      Text(extent={{-68,27},{-22,33}}, textString="ageing, alpha"),
      Rectangle(extent={{-135,-30},{-85,-10}}, lineColor={95,95,95}),
      Text(extent={{-133,-23},{-87,-17}}, textString="load cycle"),
      Rectangle(extent={{-60,-30},{0,-10}}, lineColor={95,95,95}),
      Text(extent={{-58,-23},{-2,-17}}, textString="polarization curve"),
      Rectangle(extent={{30,-30},{90,-10}}, lineColor={95,95,95}),
      Text(extent={{32,-23},{88,-17}}, textString="measured voltage"),
      Line(points={{-95,30},{-70,30}}, color={95,95,95}, pattern=LinePattern.Dash, arrow={Arrow.None,Arrow.Filled}),
      Line(points={{-45,20},{-45,-10}}, color={95,95,95}, pattern=LinePattern.Dash, arrow={Arrow.None,Arrow.Filled}),
      Line(points={{-85,-20},{-60,-20}}, color={95,95,95}, pattern=LinePattern.Dash, arrow={Arrow.None,Arrow.Filled}),
      Line(points={{0,-20},{30,-20}}, color={95,95,95}, pattern=LinePattern.Dash, arrow={Arrow.None,Arrow.Filled}),
      Line(points={{60,15},{60,-10}}, color={95,95,95}, pattern=LinePattern.Dash, arrow={Arrow.None,Arrow.Filled}),
      Text(extent={{-145,-53},{95,-47}}, textString="The dashed lines stand for equations.", textColor={95,95,95})}),
    experiment(StopTime=7200, Interval=60, Tolerance=1e-8),
    Documentation(info="<html>
<p>Stands in for the test of Bressel, Hilairet, Hissel and Ould Bouamama, <em>Fuel Cell Remaining Useful Life
Prediction and Uncertainty Quantification Under an Automotive Profile</em>, whose data are not public. That test
lasts 175 h; the default experiment shows its first two.</p>
<p>The number of cells, the cycle and the sampling are published. <code>startSpeed</code> is set so that
<code>alpha</code> reaches 0.5 at the paper's end of life, 124 h, if the speed does not wander. All other
values are assumed.</p>
</html>"));
end AutomotiveTwin;
