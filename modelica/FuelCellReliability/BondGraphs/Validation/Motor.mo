within FuelCellReliability.BondGraphs.Validation;
model Motor "A DC motor with a gear, whose winding heats up"
  Se supply(effort=12) "12 V";
  Bond lead "From the supply to the winding";
  Junction1 armature(nIn=1, nOut=2) "The current";
  RS winding(resistance=2) "2 Ohm";
  C copper(capacitance=50, eStart=300) "50 J/K";
  GY field(modulus=0.5) "0.5 N m/A";
  TF gear(modulus=0.25) "Four to one";
  I flywheel(inertance=3) "3 kg m2";
equation
  connect(supply.port, lead.a);
  connect(lead.b, armature.inputs[1]);
  connect(armature.outputs[1], winding.port);
  connect(winding.thermal, copper.port);
  connect(armature.outputs[2], field.a);
  connect(field.b, gear.a);
  connect(gear.b, flywheel.port);
  annotation (
    experiment(StopTime=10, Tolerance=1e-8),
    Documentation(info="<html>
<p>The flywheel's speed is 6 (1 - exp(-t/1.5)), and the winding warms by 1.08 (1 - exp(-t/0.75)).</p>
</html>"));
end Motor;
