within FuelCellReliability.BondGraphs.Interfaces;
partial model MultiOnePort "Base of an element with one multi-bond"
  extends Icons.Element;
  parameter Integer n(min=1) = 1 "Number of bonds";
  MultiPort port(n=n) "The multi-bond" annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  annotation (
    Documentation(info="<html>
<p>An element extends this and relates <code>port.e</code> to <code>port.f</code>.</p>
</html>"));
end MultiOnePort;
