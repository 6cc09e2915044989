within FuelCellReliability.PetriNets.Interfaces;
connector PlaceOut "Start of an arc from a place"
  extends PlaceEnd;
  output Real value "Value that the token carries";
  annotation (
    Icon(graphics={
      Ellipse(extent={{-100,-100},{100,100}}, lineColor={95,95,95}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid)}),
    Diagram(graphics={
      Ellipse(extent={{-30,-30},{30,30}}, lineColor={95,95,95}, fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Text(extent={{-300,60},{300,120}}, textString="%name", textColor={95,95,95})}),
    Documentation(info="<html>
<p>Connect it to an input of a transition, and to nothing else.</p>
</html>"));
end PlaceOut;
