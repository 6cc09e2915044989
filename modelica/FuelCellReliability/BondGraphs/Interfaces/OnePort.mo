within FuelCellReliability.BondGraphs.Interfaces;
partial model OnePort "Base of an element with one bond"
  extends Icons.Element;
  Port port "The bond" annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  annotation (
    Documentation(info="<html>
<p>An element extends this and relates <code>port.e</code> to <code>port.f</code>.</p>
</html>"));
end OnePort;
