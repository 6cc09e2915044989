within FuelCellReliability.PetriNets.Interfaces;
connector TransitionIn "End of an arc at a transition"
  input Integer tokens "Tokens in the place";
  input Boolean granted "The place can serve this arc now";
  output Integer weight "Tokens that a firing takes";
  output Integer priority "Rank of the transition in a conflict";
  output Boolean due "The transition wants to fire";
  output Boolean fire "The transition fires";
end TransitionIn;
