within FuelCellReliability.BondGraphs;
model MGY "Modulated gyrator"
  extends Interfaces.TwoPort;
  Signals.RealInput modulus "Effort on one side per flow on the other";
equation
  a.e = -modulus*b.f;
  b.e = modulus*a.f;
  annotation (
    Documentation(info="<html>
<p>A gyrator whose modulus is a signal. It conserves power at every instant.</p>
</html>"));
end MGY;
