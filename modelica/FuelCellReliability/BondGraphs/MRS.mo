within FuelCellReliability.BondGraphs;
model MRS "Modulated resistance whose loss leaves as heat"
  extends Interfaces.Dissipator;
  Signals.RealInput resistance "Effort per flow"
    annotation (Placement(transformation(origin={0,-100}, extent={{-10,-10},{10,10}}, rotation=90)));
equation
  port.e = resistance*port.f;
  annotation (
    defaultComponentName="resistor",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="MRS")}),
    Documentation(info="<html>
<p>e = R(t) f, and the power e f flows out of the thermal port.</p>
</html>"));
end MRS;
