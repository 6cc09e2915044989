within FuelCellReliability.BondGraphs;
model PowerSensor "Measures the power and energy that pass from a to b"
  extends Interfaces.TwoPort;
  Signals.RealOutput power "Power from a to b";
  Signals.RealOutput energy(start=0, fixed=true) "Energy passed since the start";
equation
  a.e = b.e;
  a.f = -b.f;
  power = a.e*a.f;
  der(energy) = power;
  annotation (
    Documentation(info="<html>
<p>Put it in place of a bond.</p>
</html>"));
end PowerSensor;
