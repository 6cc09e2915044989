within FuelCellReliability.BondGraphs;
model C "Capacitance"
  extends Interfaces.OnePort;
  parameter Real capacitance(min=0) = 1 "Displacement per effort";
  parameter Real eStart = 0 "Effort at the start";
  parameter Real eNominal(min=0) = 1 "Typical size of the effort, for the solver's error control";
  Real e(start=eStart, fixed=true, nominal=eNominal) "Effort";
equation
  capacitance*der(e) = port.f;
  port.e = e;
  annotation (
    defaultComponentName="capacitor",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="C")}),
    Documentation(info="<html>
<p>C de/dt = f</p>
</html>"));
end C;
