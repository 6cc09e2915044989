within FuelCellReliability.BondGraphs.Validation;
model Oscillator "A step on a series RLC circuit"
  Se source(effort=1) "1 V";
  PowerSensor supplied "Energy from the source";
  Junction1 series(nIn=1, nOut=4) "The current";
  R resistor(resistance=0.5) "0.5 Ohm";
  I inductor(inertance=1) "1 H";
  C capacitor(capacitance=0.25) "0.25 F";
  FlowSensor ammeter "The current, as a signal";
equation
  connect(source.port, supplied.a);
  connect(supplied.b, series.inputs[1]);
  connect(series.outputs[1], resistor.port);
  connect(series.outputs[2], inductor.port);
  connect(series.outputs[3], capacitor.port);
  connect(series.outputs[4], ammeter.port);
  annotation (
    experiment(StopTime=10, Tolerance=1e-8),
    Documentation(info="<html>
<p>The current is exp(-t/4) sin(w t)/w with w<sup>2</sup> = 4 - 1/16.</p>
</html>"));
end Oscillator;
