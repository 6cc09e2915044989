within FuelCellReliability.BondGraphs;
package Multi "Multi-bonds: several bonds side by side"
  annotation (
    Documentation(info="<html>
<p>A multi-bond carries vectors of n efforts and n flows, such as the partial pressures and molar flows of a
gas mixture. The elements act like their scalar namesakes, with matrices for parameters.</p>
</html>"));
end Multi;
