within FuelCellReliability.BondGraphs.Multi;
model Splitter "Takes a multi-bond apart into single bonds, or bundles them"
  extends Interfaces.MultiOnePort;
  Interfaces.Port bonds[n] "The single bonds" annotation (Placement(transformation(extent={{90,-10},{110,10}})));
equation
  for k in 1:n loop
    bonds[k].e = port.e[k];
    bonds[k].f = -port.f[k];
  end for;
  annotation (
    Icon(graphics={
      Rectangle(extent={{-8,-70},{8,70}}, fillPattern=FillPattern.Solid),
      Line(points={{-90,0},{0,0}}, thickness=0.5),
      Line(points={{8,50},{90,0},{8,-50}}),
      Line(points={{8,0},{90,0}})}),
    Documentation(info="<html>
<p>Through it, any scalar element or sensor can act on one bond of a multi-bond.</p>
</html>"));
end Splitter;
