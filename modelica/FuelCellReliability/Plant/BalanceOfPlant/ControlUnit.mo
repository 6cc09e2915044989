within FuelCellReliability.Plant.BalanceOfPlant;
model ControlUnit "Sets each supply so that its reading equals the demand"
  extends Icons.Box;
  parameter Integer n(min=0) = 0 "Number of supplies" annotation (Dialog(connectorSizing=true));
  Signals.RealInput demand "Flow that the stack needs, relative to the rated flow"
    annotation (Placement(transformation(extent={{-80,35},{-60,55}}), iconTransformation(extent={{120,10},{100,30}})));
  Signals.RealInput flowRates[n] "Flows at the present settings"
    annotation (Placement(transformation(extent={{-80,5},{-60,25}}),
      iconTransformation(extent={{-120,-50},{-100,-30}})));
  Signals.RealInput readings[n] "What the sensors make of them"
    annotation (Placement(transformation(extent={{-80,-25},{-60,-5}}),
      iconTransformation(extent={{-120,-10},{-100,10}})));
  Signals.RealOutput commands[n] "New settings"
    annotation (Placement(transformation(extent={{60,-45},{80,-25}}),
      iconTransformation(extent={{100,-80},{120,-60}})));
  PetriNets.ValuePlace settings[n](each nIn=1, each nOut=1, each startTokens=1, each startValues={1})
    "The setting of each supply" annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
  PetriNets.ImmediateTransition correct[n](each nIn=1, each nOut=1, values={{wanted[i]} for i in 1:n},
    condition={abs(wanted[i] - settings[i].value) > 1e-6 for i in 1:n}) "Changes a setting"
    annotation (Placement(transformation(extent={{10,35},{-10,55}})));
protected
  Real wanted[n] "The setting at which the reading would equal the demand";
equation
  for i in 1:n loop
    wanted[i] = if noEvent(readings[i] > 0) then demand*flowRates[i]/readings[i] else settings[i].value;
    connect(settings[i].outputs[1], correct[i].inputs[1])
      annotation (Line(points={{10,0},{25,0},{25,45},{4,45}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
    connect(correct[i].outputs[1], settings[i].inputs[1])
      annotation (Line(points={{-4,45},{-25,45},{-25,0},{-10,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
    connect(settings[i].value, commands[i]) annotation (Line(points={{-6,-8},{-6,-35},{70,-35}}, color={0,0,127}));
  end for;
  annotation (
    defaultComponentName="control",
    Icon(graphics={
      Text(extent={{-80,55},{80,92}}, textString="control"),
      Text(extent={{-95,-11},{0,11}}, textString="readings", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Left),
      Text(extent={{-95,-51},{0,-29}}, textString="flowRates", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Left),
      Text(extent={{0,9},{95,31}}, textString="demand", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right),
      Text(extent={{0,-81},{95,-59}}, textString="commands", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Right)}),
    Diagram(coordinateSystem(extent={{-100,-60},{100,70}})),
    Documentation(info="<html>
<p>It trusts the sensors, so one that reads high makes the flow too small. The paper gives the unit no failure
rate, and it never fails.</p>
</html>"));
end ControlUnit;
