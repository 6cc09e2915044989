within FuelCellReliability.Icons;
partial package ExamplePackage "A package of models that can be simulated"
  extends Package;
  annotation (
    Icon(graphics={
      Polygon(points={{-40,60},{60,0},{-40,-60}}, lineColor={0,127,0}, fillColor={0,127,0},
        fillPattern=FillPattern.Solid)}));
end ExamplePackage;
