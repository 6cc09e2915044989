within FuelCellReliability.BondGraphs.Interfaces;
connector Port "End of a power bond"
  Real e "Effort";
  flow Real f "Flow into the element";
end Port;
