within FuelCellReliability.BondGraphs.Interfaces;
partial model OnePort "Base of an element with one bond"
  Port port "The bond";
end OnePort;
