within FuelCellReliability.BondGraphs.Multi;
model C "Capacitive field"
  extends Interfaces.MultiOnePort;
  parameter Real capacitance[n, n] = identity(n) "Displacements per efforts";
  parameter Real eStart[n] = zeros(n) "Efforts at the start";
  Real e[n](start=eStart, each fixed=true) "Efforts";
equation
  capacitance*der(e) = port.f;
  port.e = e;
  annotation (
    Documentation(info="<html>
<p>C de/dt = f</p>
</html>"));
end C;
