within FuelCellReliability.BondGraphs.Validation;
model Modulated "Each modulated element, with the modulus 1 + t"
  extends Icons.Example;
  Real m = 1 + time "The modulus";
  MSf pump(flowRate=m) "Feeds the tank" annotation (Placement(transformation(extent={{-60,70},{-80,90}})));
  Junction0 level(nIn=1, nOut=2) "The tank's effort" annotation (Placement(transformation(extent={{-30,70},{-10,90}})));
  MC tank(capacitance=m) "Grows as it fills" annotation (Placement(transformation(extent={{30,90},{50,110}})));
  EffortSensor gauge "Reads (t + t^2/2)/m" annotation (Placement(transformation(extent={{30,50},{50,70}})));
  MSe push(effort=m) "Drives the mass" annotation (Placement(transformation(extent={{-60,10},{-80,30}})));
  MTF lever(modulus=m) "Passes on an effort of 1" annotation (Placement(transformation(extent={{-30,10},{-10,30}})));
  MI mass(inertance=m) "Reaches the flow t/m" annotation (Placement(transformation(extent={{30,10},{50,30}})));
  Sf unitFlow(flowRate=1) "Drives the gyrator" annotation (Placement(transformation(extent={{-100,-70},{-120,-50}})));
  MGY gyrator(modulus=m) "Passes on the effort m" annotation (Placement(transformation(extent={{-75,-70},{-55,-50}})));
  Junction0 parallel(nIn=1, nOut=3) "The gyrator's effort"
    annotation (Placement(transformation(extent={{-30,-70},{-10,-50}})));
  MR resistor(resistance=m) "Takes a flow of 1" annotation (Placement(transformation(extent={{30,-30},{50,-10}})));
  MG conductor(conductance=m) "Takes the flow m^2" annotation (Placement(transformation(extent={{30,-70},{50,-50}})));
  MRS heater(resistance=m, entropyFlow=true) "Gives off the power m"
    annotation (Placement(transformation(extent={{30,-110},{50,-90}})));
  Se room(effort=300) "Takes the entropy flow m/300"
    annotation (Placement(transformation(extent={{80,-110},{100,-90}})));
equation
  connect(pump.port, level.inputs[1])
    annotation (Line(points={{-60,80},{-26,80}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(level.outputs[1], tank.port)
    annotation (Line(points={{-14,80},{30,100}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(level.outputs[2], gauge.port)
    annotation (Line(points={{-14,80},{30,60}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(push.port, lever.a) annotation (Line(points={{-60,20},{-30,20}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(lever.b, mass.port) annotation (Line(points={{-10,20},{30,20}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(unitFlow.port, gyrator.a)
    annotation (Line(points={{-100,-60},{-75,-60}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(gyrator.b, parallel.inputs[1])
    annotation (Line(points={{-55,-60},{-26,-60}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(parallel.outputs[1], resistor.port)
    annotation (Line(points={{-14,-60},{30,-20}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(parallel.outputs[2], conductor.port)
    annotation (Line(points={{-14,-60},{30,-60}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(parallel.outputs[3], heater.port)
    annotation (Line(points={{-14,-60},{30,-100}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(heater.thermal, room.port)
    annotation (Line(points={{50,-100},{80,-100}}, color={191,0,0}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  annotation (
    Diagram(coordinateSystem(extent={{-140,-130},{120,130}})),
    experiment(StopTime=2, Tolerance=1e-8),
    Documentation(info="<html>
<p>Three small graphs. Each component's description gives its closed form.</p>
</html>"));
end Modulated;
