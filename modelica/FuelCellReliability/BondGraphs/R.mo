within FuelCellReliability.BondGraphs;
model R "Resistance"
  extends Interfaces.OnePort;
  parameter Real resistance(min=0) = 1 "Effort per flow";
equation
  port.e = resistance*port.f;
  annotation (
    defaultComponentName="resistor",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="R")}),
    Documentation(info="<html>
<p>e = R f</p>
</html>"));
end R;
