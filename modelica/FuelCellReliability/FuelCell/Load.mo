within FuelCellReliability.FuelCell;
model Load "Draws a set current, and less when the voltage collapses"
  extends BondGraphs.Interfaces.OnePort;
  parameter Units.Current current(min=0) = 50 "Current drawn at a healthy voltage";
  parameter Units.Voltage fullVoltage = 11 "Below this the current is reduced";
  parameter Units.Voltage cutOffVoltage = 9 "At this no current is drawn";
  parameter Units.Time responseTime(min=0) = 1 "Lag of the current control";
  Units.Current drawn(start=current, fixed=true, nominal=10) "Current drawn";
equation
  responseTime*der(drawn) = current*min(1, max(0, (port.e - cutOffVoltage)/(fullVoltage - cutOffVoltage))) - drawn;
  port.f = drawn;
  annotation (
    Icon(graphics={
      Ellipse(extent={{-85,-85},{85,85}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Line(points={{0,55},{0,-20}}),
      Polygon(points={{0,-60},{-22,-15},{22,-15}}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>A converter with under-voltage protection. Without it, a dried-out stack would be driven to negative
voltages and heat without limit.</p>
</html>"));
end Load;
