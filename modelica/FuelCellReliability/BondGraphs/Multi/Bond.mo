within FuelCellReliability.BondGraphs.Multi;
model Bond "A multi-bond from a to b, with its efforts, flows and power by name"
  parameter Integer n(min=1) = 1 "Number of bonds";
  Interfaces.MultiPort a(n=n) "Power enters here";
  Interfaces.MultiPort b(n=n) "Power leaves here";
  Real e[n] "Efforts";
  Real f[n] "Flows from a to b";
  Real power "Power from a to b";
equation
  e = a.e;
  e = b.e;
  f = a.f;
  f = -b.f;
  power = e*f;
  annotation (
    Documentation(info="<html>
<p>A plain connection does the same. Use this where the half arrow or the variables are wanted.</p>
</html>"));
end Bond;
