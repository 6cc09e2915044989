within FuelCellReliability.BondGraphs;
model MR "Modulated resistance"
  extends Interfaces.OnePort;
  Signals.RealInput resistance "Effort per flow"
    annotation (Placement(transformation(origin={0,-100}, extent={{-10,-10},{10,10}}, rotation=90)));
equation
  port.e = resistance*port.f;
  annotation (
    defaultComponentName="resistor",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="MR")}),
    Documentation(info="<html>
<p>e = R(t) f. For a path that can close completely, use MG.</p>
</html>"));
end MR;
