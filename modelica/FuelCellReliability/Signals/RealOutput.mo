within FuelCellReliability.Signals;
connector RealOutput = output Real "Real signal out of a component"
  annotation (
    defaultComponentName="y",
    Icon(graphics={
      Polygon(points={{-100,100},{100,0},{-100,-100}}, lineColor={0,0,127}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid)}),
    Diagram(graphics={
      Polygon(points={{0,40},{80,0},{0,-40}}, lineColor={0,0,127}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Text(extent={{-300,60},{300,120}}, textString="%name", textColor={0,0,127})}),
    Documentation(info="<html>
<p>It can feed any number of inputs.</p>
</html>"));
