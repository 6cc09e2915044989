within FuelCellReliability.BondGraphs.Interfaces;
partial model MultiTwoPort "Base of an element that passes power from one multi-bond to another"
  extends Icons.Element;
  parameter Integer nA(min=1) = 1 "Number of bonds at a";
  parameter Integer nB(min=1) = nA "Number of bonds at b";
  MultiPort a(n=nA) "Power enters here" annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  MultiPort b(n=nB) "Power leaves here" annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  annotation (
    Documentation(info="<html>
<p>Both flows count into the element, so <code>b.f</code> is the negative of the flow that leaves.</p>
</html>"));
end MultiTwoPort;
