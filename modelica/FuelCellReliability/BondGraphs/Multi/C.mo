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
    defaultComponentName="capacitor",
    Icon(graphics={
      Text(extent={{-80,-60},{80,60}}, textString="C"),
      Line(points={{-50,-58},{50,-58}}, thickness=0.5)}),
    Documentation(info="<html>
<p>C de/dt = f</p>
</html>"));
end C;
