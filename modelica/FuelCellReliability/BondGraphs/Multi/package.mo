within FuelCellReliability.BondGraphs;
package Multi "Multi-bonds: several bonds side by side"
  extends Icons.Package;
  annotation (
    Icon(graphics={
      Line(points={{-70,-20},{70,-20},{20,40}}),
      Line(points={{-70,0},{53,0}})}),
    Documentation(info="<html>
<p>A multi-bond carries vectors of n efforts and n flows, such as the partial pressures and molar flows of a
gas mixture. The elements act like their scalar namesakes, with matrices for parameters.</p>
</html>"));
end Multi;
