within FuelCellReliability.BondGraphs.Interfaces;
partial model Junction "Base of a junction"
  extends Icons.Element;
  parameter Integer nIn(min=0) = 0 "Number of bonds pointing in" annotation (Dialog(connectorSizing=true));
  parameter Integer nOut(min=0) = 0 "Number of bonds pointing out" annotation (Dialog(connectorSizing=true));
  Port inputs[nIn] "Bonds pointing in" annotation (Placement(transformation(extent={{-70,-10},{-50,10}})));
  Port outputs[nOut] "Bonds pointing out" annotation (Placement(transformation(extent={{50,-10},{70,10}})));
protected
  Real entering[nIn] "The balanced quantity on each bond pointing in";
  Real leaving[nOut] "The balanced quantity on each bond pointing out";
equation
  sum(entering) = sum(leaving);
  annotation (
    Documentation(info="<html>
<p>The sum over the bonds that point in equals the sum over those that point out.</p>
</html>"));
end Junction;
