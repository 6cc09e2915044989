within FuelCellReliability.PetriNets;
model ResetArc "Sets a place to a given marking when a transition fires"
  parameter Real marking = 0 "Marking after the firing";
  Interfaces.PlaceIn transition "To an output of the transition";
  Interfaces.TransitionOut place "To an input of the place";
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
    Documentation(info="<html>
<p>With one of these for each place on its list, any transition is a reset transition. The reset comes after
all other firings of the same round.</p>
</html>"));
end ResetArc;
