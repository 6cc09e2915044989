within FuelCellReliability.BondGraphs;
model Bond "A power bond from a to b, with its effort, flow and power by name"
  extends Interfaces.TwoPort;
  Real e "Effort";
  Real f "Flow from a to b";
  Real power "Power from a to b";
equation
  e = a.e;
  e = b.e;
  f = a.f;
  f = -b.f;
  power = e*f;
  annotation (
    Icon(graphics={Line(points={{-90,0},{85,0},{45,35}}, thickness=0.5)}),
    Documentation(info="<html>
<p>A plain connection does the same. Use this where the half arrow or the variables are wanted.</p>
</html>"));
end Bond;
