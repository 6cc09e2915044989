within FuelCellReliability.Icons;
partial package Package "A package"
  annotation (
    Icon(graphics={
      Rectangle(extent={{-100,-100},{100,100}}, lineColor={95,95,95}, fillColor={245,245,245},
        fillPattern=FillPattern.Solid)}));
end Package;
