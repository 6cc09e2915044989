within FuelCellReliability.PetriNets.Interfaces;
connector TransitionOut "Start of an arc from a transition"
  extends TransitionEnd;
  output Real value "Value that the token carries";
end TransitionOut;
