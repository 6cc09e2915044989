within;
package FuelCellReliability "Bond graphs, stochastic Petri nets and PEM fuel cells, for lifetime studies"
  annotation (
    version="0.1.0",
    Icon(graphics={
      Rectangle(extent={{-100,-100},{100,100}}, lineColor={95,95,95}, fillColor={245,245,245},
        fillPattern=FillPattern.Solid),
      Ellipse(extent={{-85,-35},{-15,35}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{-62,-12},{-38,12}}, fillPattern=FillPattern.Solid),
      Line(points={{-15,0},{45,0}}),
      Polygon(points={{45,0},{20,12},{20,-12}}, fillPattern=FillPattern.Solid),
      Rectangle(extent={{45,-60},{70,60}}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>Physics is drawn as bond graphs and random faults as Petri nets; markings and sensor signals tie the two
together. The library needs no other library and no external code.</p>
<p>A model with random parts declares <code>parameter Integer seed = 1;</code> and gives it to each of them
with <code>seed=seed</code>. They all take the same seed, and each still draws numbers of its own.</p>
</html>"));
end FuelCellReliability;
