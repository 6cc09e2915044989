within FuelCellReliability.BondGraphs;
package Interfaces "Ports and base classes of the elements"
  extends Icons.InterfacePackage;
  annotation (
    Documentation(info="<html>
<p>Extend these to make components of your own.</p>
</html>"));
end Interfaces;
