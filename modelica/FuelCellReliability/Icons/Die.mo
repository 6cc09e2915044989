within FuelCellReliability.Icons;
partial block Die "Marks a component that needs the model's seed"
  annotation (
    Icon(graphics={
      Rectangle(extent={{56,56},{92,92}}, lineColor={95,95,95}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Ellipse(extent={{62,62},{68,68}}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{71,71},{77,77}}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{80,80},{86,86}}, fillPattern=FillPattern.Solid)}));
end Die;
