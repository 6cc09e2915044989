within FuelCellReliability;
package Signals "Signal connectors and small blocks"
  extends Icons.Package;
  annotation (
    Icon(graphics={
      Polygon(points={{-50,50},{50,0},{-50,-50}}, lineColor={0,0,127}, fillColor={0,0,127},
        fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>The connectors are plain inputs and outputs, so they also connect to those of the standard library.</p>
</html>"));
end Signals;
