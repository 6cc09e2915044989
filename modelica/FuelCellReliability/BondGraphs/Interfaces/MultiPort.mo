within FuelCellReliability.BondGraphs.Interfaces;
connector MultiPort "End of a multi-bond"
  parameter Integer n(min=1) = 1 "Number of bonds";
  Real e[n] "Efforts";
  flow Real f[n] "Flows into the element";
  annotation (
    defaultComponentName="port",
    Icon(graphics={
      Rectangle(extent={{-100,-100},{100,100}}, lineColor={95,95,95}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid)}),
    Diagram(graphics={
      Rectangle(extent={{-30,-30},{30,30}}, lineColor={95,95,95}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Text(extent={{-300,60},{300,120}}, textString="%name", textColor={95,95,95})}),
    Documentation(info="<html>
<p>The power into the element is the sum of e[k] f[k]. Both ends of a multi-bond need the same n.</p>
</html>"));
end MultiPort;
