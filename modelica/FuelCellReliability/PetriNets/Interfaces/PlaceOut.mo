within FuelCellReliability.PetriNets.Interfaces;
connector PlaceOut "Start of an arc from a place"
  output Integer tokens "Tokens in the place";
  output Boolean granted "The place can serve this arc now";
  input Integer weight "Tokens that a firing takes";
  input Integer priority "Rank of the transition in a conflict";
  input Boolean due "The transition wants to fire";
  input Boolean fire "The transition fires";
end PlaceOut;
