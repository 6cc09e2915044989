within FuelCellReliability.BondGraphs.Multi;
model MC "Capacitances that share one modulating signal"
  extends Interfaces.MultiOnePort;
  parameter Real eStart[n] = zeros(n) "Efforts at the start";
  parameter Real qNominal(min=0) = 1 "Typical size of a displacement, for the solver's error control";
  Signals.RealInput capacitance "Displacement per effort, on every bond"
    annotation (Placement(transformation(origin={0,-100}, extent={{-10,-10},{10,10}}, rotation=90)));
  Real q[n](each nominal=qNominal) "Displacements";
initial equation
  q = capacitance*eStart;
equation
  der(q) = port.f;
  q = capacitance*port.e;
  annotation (
    defaultComponentName="capacitor",
    Icon(graphics={
      Text(extent={{-80,-60},{80,60}}, textString="MC"),
      Line(points={{-50,-58},{50,-58}}, thickness=0.5)}),
    Documentation(info="<html>
<p>q = C(t) e and dq/dt = f. An ideal gas mixture has C = V/(R T).</p>
</html>"));
end MC;
