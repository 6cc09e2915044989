within FuelCellReliability.BondGraphs.Interfaces;
partial model Dissipator "Base of an RS element"
  extends OnePort;
  parameter Boolean entropyFlow = false "The thermal flow is entropy (a true bond) and not heat (a pseudo-bond)";
  Port thermal "Temperature, and the flow of heat or entropy"
    annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  Real heat "Power turned into heat";
equation
  heat = port.e*port.f;
  thermal.f = if entropyFlow then -heat/thermal.e else -heat;
  annotation (
    Documentation(info="<html>
<p>An element extends this and relates <code>port.e</code> to <code>port.f</code>.</p>
</html>"));
end Dissipator;
