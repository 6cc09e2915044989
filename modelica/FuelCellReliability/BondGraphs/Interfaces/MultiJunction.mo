within FuelCellReliability.BondGraphs.Interfaces;
partial model MultiJunction "Base of a junction of multi-bonds"
  extends Icons.Element;
  parameter Integer n(min=1) = 1 "Number of bonds in each multi-bond";
  parameter Integer nIn(min=0) = 0 "Number of multi-bonds pointing in" annotation (Dialog(connectorSizing=true));
  parameter Integer nOut(min=0) = 0 "Number of multi-bonds pointing out" annotation (Dialog(connectorSizing=true));
  MultiPort inputs[nIn](each n=n) "Multi-bonds pointing in"
    annotation (Placement(transformation(extent={{-70,-10},{-50,10}})));
  MultiPort outputs[nOut](each n=n) "Multi-bonds pointing out"
    annotation (Placement(transformation(extent={{50,-10},{70,10}})));
protected
  Real entering[n, nIn] "The balanced quantity on each bond pointing in";
  Real leaving[n, nOut] "The balanced quantity on each bond pointing out";
equation
  for k in 1:n loop
    sum(entering[k, :]) = sum(leaving[k, :]);
  end for;
  annotation (
    Documentation(info="<html>
<p>The sum over the bonds that point in equals the sum over those that point out.</p>
</html>"));
end MultiJunction;
