within FuelCellReliability.PetriNets;
model InhibitorArc "Disables a transition while a place has enough tokens"
  extends Interfaces.ReadingArc(inhibits=true);
  annotation (
    defaultComponentName="inhibitor",
    Icon(graphics={
      Line(points={{-90,0},{36,0}}),
      Ellipse(extent={{36,-26},{88,26}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>It joins any kind of place to any kind of transition.</p>
</html>"));
end InhibitorArc;
