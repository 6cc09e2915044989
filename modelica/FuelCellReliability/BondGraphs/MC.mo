within FuelCellReliability.BondGraphs;
model MC "Modulated capacitance"
  extends Interfaces.OnePort;
  parameter Real eStart = 0 "Effort at the start";
  parameter Real qNominal(min=0) = 1 "Typical size of the displacement, for the solver's error control";
  Signals.RealInput capacitance "Displacement per effort"
    annotation (Placement(transformation(origin={0,-100}, extent={{-10,-10},{10,10}}, rotation=90)));
  Real q(nominal=qNominal) "Displacement";
initial equation
  q = capacitance*eStart;
equation
  der(q) = port.f;
  q = capacitance*port.e;
  annotation (
    defaultComponentName="capacitor",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="MC")}),
    Documentation(info="<html>
<p>q = C(t) e and dq/dt = f. The displacement is conserved; the stored energy changes with C.</p>
</html>"));
end MC;
