within FuelCellReliability.BondGraphs;
model MR "Modulated resistance"
  extends Interfaces.OnePort;
  Signals.RealInput resistance "Effort per flow";
equation
  port.e = resistance*port.f;
  annotation (
    Documentation(info="<html>
<p>e = R(t) f. For a path that can close completely, use MG.</p>
</html>"));
end MR;
