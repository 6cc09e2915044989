within FuelCellReliability.PetriNets.Interfaces;
connector PlaceOut "Start of an arc from a place"
  extends PlaceEnd;
  output Real value "Value that the token carries";
end PlaceOut;
