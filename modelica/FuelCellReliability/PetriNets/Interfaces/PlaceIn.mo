within FuelCellReliability.PetriNets.Interfaces;
connector PlaceIn "End of an arc at a place"
  extends PlaceEnd;
  input Real value "Value that the token carries";
end PlaceIn;
