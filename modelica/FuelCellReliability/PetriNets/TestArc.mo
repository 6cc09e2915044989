within FuelCellReliability.PetriNets;
model TestArc "Enables a transition while a place has enough tokens, and takes none"
  extends Interfaces.ReadingArc(inhibits=false);
  annotation (
    defaultComponentName="test",
    Icon(graphics={
      Line(points={{-60,0},{60,0}}, pattern=LinePattern.Dash),
      Polygon(points={{88,0},{50,22},{50,-22}}, fillPattern=FillPattern.Solid),
      Polygon(points={{-88,0},{-50,22},{-50,-22}}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>It joins any kind of place to any kind of transition.</p>
</html>"));
end TestArc;
