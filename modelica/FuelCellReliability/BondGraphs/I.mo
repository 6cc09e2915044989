within FuelCellReliability.BondGraphs;
model I "Inertance"
  extends Interfaces.OnePort;
  parameter Real inertance(min=0) = 1 "Momentum per flow";
  parameter Real fStart = 0 "Flow at the start";
  parameter Real fNominal(min=0) = 1 "Typical size of the flow, for the solver's error control";
  Real f(start=fStart, fixed=true, nominal=fNominal) "Flow";
equation
  inertance*der(f) = port.e;
  port.f = f;
  annotation (
    defaultComponentName="inertia",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="I")}),
    Documentation(info="<html>
<p>I df/dt = e</p>
</html>"));
end I;
