within FuelCellReliability;
package Plant "Equipment around the stack, with its faults"
  extends Icons.Package;
  annotation (
    Icon(graphics={
      Polygon(points={{-70,42},{70,-42},{70,42},{-70,-42}}, fillColor={213,232,255}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>Each component is a small Petri net or bond graph behind signal connectors.</p>
</html>"));
end Plant;
