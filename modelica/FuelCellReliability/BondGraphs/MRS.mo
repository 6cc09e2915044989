within FuelCellReliability.BondGraphs;
model MRS "Modulated resistance whose loss leaves as heat"
  extends Interfaces.Dissipator;
  Signals.RealInput resistance "Effort per flow";
equation
  port.e = resistance*port.f;
  annotation (
    Documentation(info="<html>
<p>e = R(t) f, and the power e f flows out of the thermal port.</p>
</html>"));
end MRS;
