within FuelCellReliability.Icons;
partial package InterfacePackage "A package of connectors and base classes"
  extends Package;
  annotation (
    Icon(graphics={
      Line(points={{-80,0},{80,0}}, color={95,95,95}),
      Ellipse(extent={{-35,-35},{35,35}}, lineColor={95,95,95}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid)}));
end InterfacePackage;
