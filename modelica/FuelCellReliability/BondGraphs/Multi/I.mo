within FuelCellReliability.BondGraphs.Multi;
model I "Inertial field"
  extends Interfaces.MultiOnePort;
  parameter Real inertance[n, n] = identity(n) "Momenta per flows";
  parameter Real fStart[n] = zeros(n) "Flows at the start";
  Real f[n](start=fStart, each fixed=true) "Flows";
equation
  inertance*der(f) = port.e;
  port.f = f;
  annotation (
    defaultComponentName="inertia",
    Icon(graphics={
      Text(extent={{-80,-60},{80,60}}, textString="I"),
      Line(points={{-50,-58},{50,-58}}, thickness=0.5)}),
    Documentation(info="<html>
<p>I df/dt = e</p>
</html>"));
end I;
