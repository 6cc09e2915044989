within FuelCellReliability.Icons;
partial block Box "A piece of equipment, with its name above it"
  annotation (
    Icon(graphics={
      Rectangle(extent={{-100,-100},{100,100}}, lineColor={95,95,95}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Text(extent={{-170,105},{170,140}}, textString="%name", textColor={0,0,255})}));
end Box;
