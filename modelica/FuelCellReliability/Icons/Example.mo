within FuelCellReliability.Icons;
partial model Example "A model that can be simulated"
  annotation (
    Icon(graphics={
      Ellipse(extent={{-100,-100},{100,100}}, lineColor={0,127,0}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Polygon(points={{-36,60},{64,0},{-36,-60}}, lineColor={0,127,0}, fillColor={0,127,0},
        fillPattern=FillPattern.Solid)}));
end Example;
