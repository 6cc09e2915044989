within FuelCellReliability.PetriNets.Interfaces;
partial model ReadingArc "Base of an arc that reads a place and takes nothing from it"
  parameter Integer weight(min=1) = 1 "Number of tokens from which the arc acts";
  TransitionIn place "To an output of the place";
  PlaceOut transition "To an input of the transition";
protected
  Boolean open "The arc lets the transition fire";
equation
  place.weight = 0;
  place.priority = transition.priority;
  place.due = false;
  place.fire = false;
  transition.tokens = if open then transition.weight else -1;
  transition.granted = true;
  annotation (
    Documentation(info="<html>
<p>An arc extends this and defines <code>open</code>.</p>
</html>"));
end ReadingArc;
