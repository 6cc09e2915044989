within FuelCellReliability.BondGraphs.Multi;
model Bond "A multi-bond from a to b, with its efforts, flows and power by name"
  extends Icons.Element;
  parameter Integer n(min=1) = 1 "Number of bonds";
  Interfaces.MultiPort a(n=n) "Power enters here" annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Interfaces.MultiPort b(n=n) "Power leaves here" annotation (Placement(transformation(extent={{90,-10},{110,10}})));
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
    Icon(graphics={
      Line(points={{-90,-12},{85,-12},{35,45}}),
      Line(points={{-90,12},{64,12}})}),
    Documentation(info="<html>
<p>A plain connection does the same. Use this where the half arrow or the variables are wanted.</p>
</html>"));
end Bond;
