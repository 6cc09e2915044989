within FuelCellReliability.BondGraphs;
model MI "Modulated inertance"
  extends Interfaces.OnePort;
  parameter Real fStart = 0 "Flow at the start";
  parameter Real pNominal(min=0) = 1 "Typical size of the momentum, for the solver's error control";
  Signals.RealInput inertance "Momentum per flow"
    annotation (Placement(transformation(origin={0,-100}, extent={{-10,-10},{10,10}}, rotation=90)));
  Real p(nominal=pNominal) "Momentum";
initial equation
  p = inertance*fStart;
equation
  der(p) = port.e;
  p = inertance*port.f;
  annotation (
    defaultComponentName="inertia",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="MI")}),
    Documentation(info="<html>
<p>p = I(t) f and dp/dt = e. The momentum is conserved; the stored energy changes with I.</p>
</html>"));
end MI;
