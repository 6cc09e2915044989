within FuelCellReliability.PetriNets;
model ResetArc "Sets a place to a given marking when a transition fires"
  extends Icons.Element;
  parameter Real marking = 0 "Marking after the firing";
  Interfaces.PlaceIn transition "To an output of the transition"
    annotation (Placement(transformation(extent={{-112,-12},{-88,12}})));
  Interfaces.TransitionOut place "To an input of the place"
    annotation (Placement(transformation(extent={{88,-12},{112,12}})));
equation
  assert(transition.kind == Interfaces.ArcKind.Tokens, "A reset arc needs a discrete transition.");
  place.kind = Interfaces.ArcKind.Reset;
  place.weight = marking;
  place.priority = 0;
  place.due = false;
  place.fire = transition.fire;
  place.speed = 0;
  place.value = transition.value;
  transition.available = true;
  transition.granted = true;
  transition.outbid = false;
  transition.throttle = 1;
  annotation (
    defaultComponentName="reset",
    Icon(graphics={
      Line(points={{-90,0},{50,0}}),
      Polygon(points={{88,0},{52,22},{52,-22}}, fillPattern=FillPattern.Solid),
      Polygon(points={{52,0},{16,22},{16,-22}}, fillPattern=FillPattern.Solid),
      Text(extent={{-90,30},{90,85}}, textString="= %marking")}),
    Documentation(info="<html>
<p>With one of these for each place on its list, any transition is a reset transition. The reset comes after
all other firings of the same round.</p>
</html>"));
end ResetArc;
