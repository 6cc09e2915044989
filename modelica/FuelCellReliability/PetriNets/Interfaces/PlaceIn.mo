within FuelCellReliability.PetriNets.Interfaces;
connector PlaceIn "End of an arc at a place"
  input Integer weight "Tokens that a firing gives";
  input Boolean fire "The transition fires";
end PlaceIn;
