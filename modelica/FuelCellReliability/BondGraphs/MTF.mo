within FuelCellReliability.BondGraphs;
model MTF "Modulated transformer"
  extends Interfaces.TwoPort;
  Signals.RealInput modulus "Effort at a per effort at b"
    annotation (Placement(transformation(origin={0,-100}, extent={{-10,-10},{10,10}}, rotation=90)));
equation
  a.e = modulus*b.e;
  -b.f = modulus*a.f;
  annotation (
    defaultComponentName="transformer",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="MTF")}),
    Documentation(info="<html>
<p>A transformer whose modulus is a signal. It conserves power at every instant.</p>
</html>"));
end MTF;
