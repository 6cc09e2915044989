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
    Documentation(info="<html>
<p>I df/dt = e</p>
</html>"));
end I;
