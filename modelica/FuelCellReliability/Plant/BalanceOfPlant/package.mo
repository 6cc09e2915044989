within FuelCellReliability.Plant;
package BalanceOfPlant "The six subsystems and the stack voltage of Fecarotti and Andrews"
  extends Icons.Package;
  annotation (
    Icon(graphics={
      Polygon(points={{-70,42},{70,-42},{70,42},{-70,-42}}, fillColor={213,232,255}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>The parts of <code>CaseStudies.BalanceOfPlantStudy</code>. Flows are relative to their rated values.</p>
</html>"));
end BalanceOfPlant;
