within FuelCellReliability.FuelCell;
model GammaStack "A stack that supplies the load asked of it, and ages by a gamma process"
  extends Icons.Box;
  extends Icons.Die;
  parameter Integer seed = 1 "Seed of the random numbers" annotation (choices(choice=seed "The model's seed"));
  parameter Integer cells(min=1) = 5 "Number of cells in series";
  parameter Units.Voltage openVoltage(min=0) = 0.95 "Cell voltage, extrapolated to no load";
  parameter Units.AreaResistance newResistance(min=0) = 0.15e-4 "Resistance of a new cell";
  Signals.RealInput load(unit="W/m2", start=2.381e4) "Power per area, summed over the cells"
    annotation (Placement(transformation(extent={{-90,-10},{-70,10}}),
      iconTransformation(extent={{-120,-10},{-100,10}})));
  Signals.RealOutput degradation(unit="Ohm.m2") "Resistance added to a cell"
    annotation (Placement(transformation(extent={{70,35},{90,55}}), iconTransformation(extent={{100,50},{120,70}})));
  Signals.RealOutput age(unit="s") "Time in service of the present stack"
    annotation (Placement(transformation(extent={{70,5},{90,25}}), iconTransformation(extent={{100,10},{120,30}})));
  Signals.IntegerOutput replacements "Stacks replaced so far"
    annotation (Placement(transformation(extent={{70,-25},{90,-5}}), iconTransformation(extent={{100,-30},{120,-10}})));
  Signals.RealOutput voltage(unit="V") "Stack voltage"
    annotation (Placement(transformation(extent={{70,-55},{90,-35}}),
      iconTransformation(extent={{100,-70},{120,-50}})));
  GammaDegradation ageing(seed=seed, load=load) "The gamma process"
    annotation (Placement(transformation(extent={{-25,-25},{25,25}})));
equation
  degradation = ageing.resistance;
  age = ageing.age;
  replacements = ageing.replacements;
  voltage = cells*(openVoltage + sqrt(max(openVoltage^2 - 4*(newResistance + degradation)*load/cells, 0)))/2;
  annotation (
    defaultComponentName="stack",
    Icon(graphics={
      Rectangle(extent={{-45,-40},{45,40}}, fillColor={213,232,255}, fillPattern=FillPattern.Solid),
      Line(points={{-27,40},{-27,-40},{-9,-40},{-9,40},{9,40},{9,-40},{27,-40},{27,40}}),
      Rectangle(extent={{-55,-50},{-45,50}}, fillColor={95,95,95}, fillPattern=FillPattern.Solid),
      Rectangle(extent={{45,-50},{55,50}}, fillColor={95,95,95}, fillPattern=FillPattern.Solid)}),
    Diagram(coordinateSystem(extent={{-110,-80},{110,70}}), graphics={
      Text(extent={{-105,-73},{105,-67}}, textString="Equations join the connectors to the gamma process.",
        textColor={95,95,95})}),
    Documentation(info="<html>
<p>A small plant for energy management, made to be a component of a co-simulation. Each cell is a voltage behind
a resistance; both are assumed, and do not affect the ageing. Set <code>ageing.replace</code> to run on past a
failure.</p>
</html>"));
end GammaStack;
