within FuelCellReliability.BondGraphs.Interfaces;
partial model MultiOnePort "Base of an element with one multi-bond"
  parameter Integer n(min=1) = 1 "Number of bonds";
  MultiPort port(n=n) "The multi-bond";
end MultiOnePort;
