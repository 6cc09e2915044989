within FuelCellReliability.BondGraphs.Interfaces;
connector MultiPort "End of a multi-bond"
  parameter Integer n(min=1) = 1 "Number of bonds";
  Real e[n] "Efforts";
  flow Real f[n] "Flows into the element";
end MultiPort;
