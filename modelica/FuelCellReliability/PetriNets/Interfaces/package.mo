within FuelCellReliability.PetriNets;
package Interfaces "Connectors and base classes of the nets"
  extends Icons.InterfacePackage;
  annotation (
    Documentation(info="<html>
<p>Extend these to make components of your own.</p>
</html>"));
end Interfaces;
