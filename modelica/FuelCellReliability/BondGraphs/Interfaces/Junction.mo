within FuelCellReliability.BondGraphs.Interfaces;
partial model Junction "Base of a junction"
  parameter Integer nIn(min=0) = 0 "Number of bonds pointing in" annotation (Dialog(connectorSizing=true));
  parameter Integer nOut(min=0) = 0 "Number of bonds pointing out" annotation (Dialog(connectorSizing=true));
  Port inputs[nIn] "Bonds pointing in";
  Port outputs[nOut] "Bonds pointing out";
protected
  Real entering[nIn] "The balanced quantity on each bond pointing in";
  Real leaving[nOut] "The balanced quantity on each bond pointing out";
equation
  sum(entering) = sum(leaving);
end Junction;
