within FuelCellReliability.Signals;
connector IntegerInput = input Integer "Integer signal into a component"
  annotation (
    defaultComponentName="u",
    Icon(graphics={
      Polygon(points={{-100,100},{100,0},{-100,-100}}, lineColor={255,127,0}, fillColor={255,127,0},
        fillPattern=FillPattern.Solid)}),
    Diagram(graphics={
      Polygon(points={{-80,40},{0,0},{-80,-40}}, lineColor={255,127,0}, fillColor={255,127,0},
        fillPattern=FillPattern.Solid),
      Text(extent={{-300,60},{300,120}}, textString="%name", textColor={255,127,0})}),
    Documentation(info="<html>
<p>Connect it, or bind it to an expression in a modifier.</p>
</html>"));
