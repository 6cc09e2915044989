within FuelCellReliability.PetriNets.Interfaces;
connector TransitionOut "Start of an arc from a transition"
  output Integer weight "Tokens that a firing gives";
  output Boolean fire "The transition fires";
end TransitionOut;
