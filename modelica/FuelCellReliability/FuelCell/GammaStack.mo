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
      iconTransformation(extent={{-120,-30},{-100,-10}})));
  Signals.RealOutput degradation(unit="Ohm.m2") "Resistance added to a cell"
    annotation (Placement(transformation(extent={{70,35},{90,55}}), iconTransformation(extent={{100,-10},{120,10}})));
  Signals.RealOutput age(unit="s") "Time in service of the present stack"
    annotation (Placement(transformation(extent={{70,5},{90,25}}), iconTransformation(extent={{100,-35},{120,-15}})));
  Signals.IntegerOutput replacements "Stacks replaced so far"
    annotation (Placement(transformation(extent={{70,-25},{90,-5}}), iconTransformation(extent={{100,-60},{120,-40}})));
  Signals.RealOutput voltage(unit="V") "Stack voltage"
    annotation (Placement(transformation(extent={{70,-55},{90,-35}}),
      iconTransformation(extent={{100,-85},{120,-65}})));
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
      Rectangle(extent={{-70,20},{10,75}}, fillColor={213,232,255}, fillPattern=FillPattern.Solid),
      Line(points={{-50,75},{-50,20},{-30,20},{-30,75},{-10,75},{-10,20}}),
      Rectangle(extent={{-80,12},{-70,83}}, fillColor={95,95,95}, fillPattern=FillPattern.Solid),
      Rectangle(extent={{10,12},{20,83}}, fillColor={95,95,95}, fillPattern=FillPattern.Solid),
      Text(extent={{-95,-31},{0,-9}}, textString="load", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Left),
      Text(extent={{0,-11},{95,11}}, textString="degradation", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right),
      Text(extent={{0,-36},{95,-14}}, textString="age", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right),
      Text(extent={{0,-61},{95,-39}}, textString="replacements", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right),
      Text(extent={{0,-86},{95,-64}}, textString="voltage", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right)}),
    Diagram(coordinateSystem(extent={{-110,-80},{110,70}}), graphics={
      Text(extent={{-105,-73},{105,-67}}, textString="Equations join the connectors to the gamma process.",
        textColor={95,95,95})}),
    Documentation(info="<html>
<p>A small plant for energy management, made to be a component of a co-simulation. Each cell is a voltage behind
a resistance; both are assumed, and do not affect the ageing. Set <code>ageing.replace</code> to run on past a
failure.</p>
</html>"));
end GammaStack;
