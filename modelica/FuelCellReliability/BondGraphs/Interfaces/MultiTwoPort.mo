within FuelCellReliability.BondGraphs.Interfaces;
partial model MultiTwoPort "Base of an element that passes power from one multi-bond to another"
  parameter Integer nA(min=1) = 1 "Number of bonds at a";
  parameter Integer nB(min=1) = nA "Number of bonds at b";
  MultiPort a(n=nA) "Power enters here";
  MultiPort b(n=nB) "Power leaves here";
end MultiTwoPort;
