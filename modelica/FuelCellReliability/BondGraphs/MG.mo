within FuelCellReliability.BondGraphs;
model MG "Modulated conductance"
  extends Interfaces.OnePort;
  Signals.RealInput conductance "Flow per effort"
    annotation (Placement(transformation(origin={0,-100}, extent={{-10,-10},{10,10}}, rotation=90)));
equation
  port.f = conductance*port.e;
  annotation (
    defaultComponentName="conductor",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="MG")}),
    Documentation(info="<html>
<p>f = G(t) e, where G may be zero.</p>
</html>"));
end MG;
