within FuelCellReliability.Signals;
connector RealInput = input Real "Real signal into a component"
  annotation (
    defaultComponentName="u",
    Icon(graphics={
      Polygon(points={{-100,100},{100,0},{-100,-100}}, lineColor={0,0,127}, fillColor={0,0,127},
        fillPattern=FillPattern.Solid)}),
    Diagram(graphics={
      Polygon(points={{-80,40},{0,0},{-80,-40}}, lineColor={0,0,127}, fillColor={0,0,127},
        fillPattern=FillPattern.Solid),
      Text(extent={{-300,60},{300,120}}, textString="%name", textColor={0,0,127})}),
    Documentation(info="<html>
<p>Connect it, or bind it to an expression in a modifier.</p>
</html>"));
