within FuelCellReliability.Plant;
model Pump "A pump that stops when it fails, and is repaired at once"
  extends Interfaces.Machine(meanTimeToFailure=4000*Constants.hour);
  annotation (
    Icon(graphics={
      Ellipse(extent={{-60,-60},{60,60}}, fillColor={213,232,255}, fillPattern=FillPattern.Solid),
      Line(points={{0,60},{60,0},{0,-60}})}),
    Documentation(info="<html>
<p>The mean times are those of Table 1 of Fecarotti and Andrews.</p>
</html>"));
end Pump;
