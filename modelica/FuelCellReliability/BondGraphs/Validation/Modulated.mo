within FuelCellReliability.BondGraphs.Validation;
model Modulated "Each modulated element, with the modulus 1 + t"
  Real m = 1 + time "The modulus";
  MSf pump(flowRate=m) "Feeds the tank";
  Junction0 level(nIn=1, nOut=2) "The tank's effort";
  MC tank(capacitance=m) "Grows as it fills";
  EffortSensor gauge "Reads (t + t^2/2)/m";
  MSe push(effort=m) "Drives the mass";
  MTF lever(modulus=m) "Passes on an effort of 1";
  MI mass(inertance=m) "Reaches the flow t/m";
  Sf unitFlow(flowRate=1) "Drives the gyrator";
  MGY gyrator(modulus=m) "Passes on the effort m";
  Junction0 parallel(nIn=1, nOut=3) "The gyrator's effort";
  MR resistor(resistance=m) "Takes a flow of 1";
  MG conductor(conductance=m) "Takes the flow m^2";
  MRS heater(resistance=m, entropyFlow=true) "Gives off the power m";
  Se room(effort=300) "Takes the entropy flow m/300";
equation
  connect(pump.port, level.inputs[1]);
  connect(level.outputs[1], tank.port);
  connect(level.outputs[2], gauge.port);
  connect(push.port, lever.a);
  connect(lever.b, mass.port);
  connect(unitFlow.port, gyrator.a);
  connect(gyrator.b, parallel.inputs[1]);
  connect(parallel.outputs[1], resistor.port);
  connect(parallel.outputs[2], conductor.port);
  connect(parallel.outputs[3], heater.port);
  connect(heater.thermal, room.port);
  annotation (
    experiment(StopTime=2, Tolerance=1e-8),
    Documentation(info="<html>
<p>Three small graphs. Each component's description gives its closed form.</p>
</html>"));
end Modulated;
