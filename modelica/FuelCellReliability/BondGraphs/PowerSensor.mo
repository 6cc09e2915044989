within FuelCellReliability.BondGraphs;
model PowerSensor "Measures the power and energy that pass from a to b"
  extends Interfaces.TwoPort;
  Signals.RealOutput power "Power from a to b"
    annotation (Placement(transformation(origin={-40,-100}, extent={{-10,-10},{10,10}}, rotation=-90)));
  Signals.RealOutput energy(start=0, fixed=true) "Energy passed since the start"
    annotation (Placement(transformation(origin={40,-100}, extent={{-10,-10},{10,10}}, rotation=-90)));
equation
  a.e = b.e;
  a.f = -b.f;
  power = a.e*a.f;
  der(energy) = power;
  annotation (
    defaultComponentName="sensor",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="Dp")}),
    Documentation(info="<html>
<p>Put it in place of a bond.</p>
</html>"));
end PowerSensor;
