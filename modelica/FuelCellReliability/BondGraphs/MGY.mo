within FuelCellReliability.BondGraphs;
model MGY "Modulated gyrator"
  extends Interfaces.TwoPort;
  Signals.RealInput modulus "Effort on one side per flow on the other"
    annotation (Placement(transformation(origin={0,-100}, extent={{-10,-10},{10,10}}, rotation=90)));
equation
  a.e = -modulus*b.f;
  b.e = modulus*a.f;
  annotation (
    defaultComponentName="gyrator",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="MGY")}),
    Documentation(info="<html>
<p>A gyrator whose modulus is a signal. It conserves power at every instant.</p>
</html>"));
end MGY;
