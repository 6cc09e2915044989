within FuelCellReliability.BondGraphs;
model MG "Modulated conductance"
  extends Interfaces.OnePort;
  Signals.RealInput conductance "Flow per effort";
equation
  port.f = conductance*port.e;
  annotation (
    Documentation(info="<html>
<p>f = G(t) e, where G may be zero.</p>
</html>"));
end MG;
