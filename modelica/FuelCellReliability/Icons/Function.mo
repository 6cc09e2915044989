within FuelCellReliability.Icons;
partial function Function "A function"
  annotation (
    Icon(graphics={
      Ellipse(extent={{-100,-100},{100,100}}, lineColor={255,127,0}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Text(extent={{-80,-80},{80,80}}, textString="f", textColor={255,127,0})}));
end Function;
