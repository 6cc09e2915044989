within FuelCellReliability.BondGraphs.Interfaces;
partial model TwoPort "Base of an element that passes power from a to b"
  extends Icons.Element;
  Port a "Power enters here" annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Port b "Power leaves here" annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  annotation (
    Documentation(info="<html>
<p>Both flows count into the element, so <code>b.f</code> is the negative of the flow that leaves.</p>
</html>"));
end TwoPort;
