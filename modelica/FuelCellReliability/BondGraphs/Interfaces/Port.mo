within FuelCellReliability.BondGraphs.Interfaces;
connector Port "End of a power bond"
  Real e "Effort";
  flow Real f "Flow into the element";
  annotation (
    defaultComponentName="port",
    Icon(graphics={
      Ellipse(extent={{-100,-100},{100,100}}, lineColor={95,95,95}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid)}),
    Diagram(graphics={
      Ellipse(extent={{-30,-30},{30,30}}, lineColor={95,95,95}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Text(extent={{-300,60},{300,120}}, textString="%name", textColor={95,95,95})}),
    Documentation(info="<html>
<p>The power into the element is e f.</p>
</html>"));
end Port;
