within FuelCellReliability.PetriNets.Interfaces;
connector TransitionIn "End of an arc at a transition"
  extends TransitionEnd;
  input Real value "Value that the token carries";
end TransitionIn;
