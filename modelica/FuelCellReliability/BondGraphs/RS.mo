within FuelCellReliability.BondGraphs;
model RS "Resistance whose loss leaves as heat"
  extends Interfaces.Dissipator;
  parameter Real resistance(min=0) = 1 "Effort per flow";
equation
  port.e = resistance*port.f;
  annotation (
    defaultComponentName="resistor",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="RS")}),
    Documentation(info="<html>
<p>e = R f, and the power e f flows out of the thermal port.</p>
</html>"));
end RS;
