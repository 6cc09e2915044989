within FuelCellReliability.BondGraphs;
model MTF "Modulated transformer"
  extends Interfaces.TwoPort;
  Signals.RealInput modulus "Effort at a per effort at b";
equation
  a.e = modulus*b.e;
  -b.f = modulus*a.f;
  annotation (
    Documentation(info="<html>
<p>A transformer whose modulus is a signal. It conserves power at every instant.</p>
</html>"));
end MTF;
