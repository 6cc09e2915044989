within FuelCellReliability.Plant;
model Fan "A fan that stops when it fails, and is repaired at once"
  extends Interfaces.Machine(meanTimeToFailure=3000*Constants.hour);
  annotation (
    Icon(graphics={
      Ellipse(extent={{-60,-60},{60,60}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Polygon(points={{0,0},{-18,51},{18,51},{-18,-51},{18,-51},{0,0},{51,18},{51,-18},{-51,18},{-51,-18}},
        fillColor={213,232,255}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>The mean times are those of Table 1 of Fecarotti and Andrews.</p>
</html>"));
end Fan;
