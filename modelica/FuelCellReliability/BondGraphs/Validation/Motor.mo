within FuelCellReliability.BondGraphs.Validation;
model Motor "A DC motor with a gear, whose winding heats up"
  extends Icons.Example;
  Se supply(effort=12) "12 V" annotation (Placement(transformation(extent={{-120,-10},{-140,10}})));
  Bond lead "From the supply to the winding" annotation (Placement(transformation(extent={{-100,-10},{-80,10}})));
  Junction1 armature(nIn=1, nOut=2) "The current" annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  RS winding(resistance=2) "2 Ohm" annotation (Placement(transformation(extent={{-10,15},{10,35}})));
  C copper(capacitance=50, eStart=300) "50 J/K" annotation (Placement(transformation(extent={{40,15},{60,35}})));
  GY field(modulus=0.5) "0.5 N m/A" annotation (Placement(transformation(extent={{-10,-35},{10,-15}})));
  TF gear(modulus=0.25) "Four to one" annotation (Placement(transformation(extent={{40,-35},{60,-15}})));
  I flywheel(inertance=3) "3 kg m2" annotation (Placement(transformation(extent={{90,-35},{110,-15}})));
equation
  connect(supply.port, lead.a) annotation (Line(points={{-120,0},{-100,0}}));
  connect(lead.b, armature.inputs[1]) annotation (Line(points={{-80,0},{-56,0}}));
  connect(armature.outputs[1], winding.port)
    annotation (Line(points={{-44,0},{-10,25}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(winding.thermal, copper.port)
    annotation (Line(points={{10,25},{40,25}}, color={191,0,0}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(armature.outputs[2], field.a)
    annotation (Line(points={{-44,0},{-10,-25}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(field.b, gear.a) annotation (Line(points={{10,-25},{40,-25}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(gear.b, flywheel.port)
    annotation (Line(points={{60,-25},{90,-25}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  annotation (
    Diagram(coordinateSystem(extent={{-160,-50},{130,50}})),
    experiment(StopTime=10, Tolerance=1e-8),
    Documentation(info="<html>
<p>The flywheel's speed is 6 (1 - exp(-t/1.5)), and the winding warms by 1.08 (1 - exp(-t/0.75)).</p>
</html>"));
end Motor;
