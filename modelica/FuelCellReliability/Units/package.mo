within FuelCellReliability;
package Units "SI unit types"
  extends Icons.Package;
  annotation (
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="SI")}),
    Documentation(info="<html>
<p>All quantities are in SI units: times in seconds, and rates per second.</p>
</html>"));
end Units;
