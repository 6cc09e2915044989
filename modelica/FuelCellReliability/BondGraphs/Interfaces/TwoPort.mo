within FuelCellReliability.BondGraphs.Interfaces;
partial model TwoPort "Base of an element that passes power from a to b"
  Port a "Power enters here";
  Port b "Power leaves here";
end TwoPort;
