within FuelCellReliability.BondGraphs.Validation;
model Oscillator "A step on a series RLC circuit"
  extends Icons.Example;
  Se source(effort=1) "1 V" annotation (Placement(transformation(extent={{-80,-10},{-100,10}})));
  PowerSensor supplied "Energy from the source" annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  Junction1 series(nIn=1, nOut=4) "The current" annotation (Placement(transformation(extent={{-20,-10},{0,10}})));
  R resistor(resistance=0.5) "0.5 Ohm" annotation (Placement(transformation(extent={{40,50},{60,70}})));
  I inductor(inertance=1) "1 H" annotation (Placement(transformation(extent={{40,10},{60,30}})));
  C capacitor(capacitance=0.25) "0.25 F" annotation (Placement(transformation(extent={{40,-30},{60,-10}})));
  FlowSensor ammeter "The current, as a signal" annotation (Placement(transformation(extent={{40,-70},{60,-50}})));
equation
  connect(source.port, supplied.a)
    annotation (Line(points={{-80,0},{-60,0}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(supplied.b, series.inputs[1])
    annotation (Line(points={{-40,0},{-16,0}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(series.outputs[1], resistor.port)
    annotation (Line(points={{-4,0},{40,60}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(series.outputs[2], inductor.port)
    annotation (Line(points={{-4,0},{40,20}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(series.outputs[3], capacitor.port)
    annotation (Line(points={{-4,0},{40,-20}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(series.outputs[4], ammeter.port)
    annotation (Line(points={{-4,0},{40,-60}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  annotation (
    Diagram(coordinateSystem(extent={{-120,-90},{80,90}})),
    experiment(StopTime=10, Tolerance=1e-8),
    Documentation(info="<html>
<p>The current is exp(-t/4) sin(w t)/w with w<sup>2</sup> = 4 - 1/16.</p>
</html>"));
end Oscillator;
