within FuelCellReliability.Icons;
partial class Information "A page of documentation"
  annotation (
    Icon(graphics={
      Ellipse(extent={{-100,-100},{100,100}}, lineColor={0,127,255}, fillColor={0,127,255},
        fillPattern=FillPattern.Solid),
      Text(extent={{-80,-80},{80,80}}, textString="i", textColor={255,255,255})}));
end Information;
