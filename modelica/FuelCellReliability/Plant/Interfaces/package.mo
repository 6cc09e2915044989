within FuelCellReliability.Plant;
package Interfaces "Base classes of the equipment"
  extends Icons.InterfacePackage;
  annotation (
    Documentation(info="<html>
<p>Extend these to make components of your own.</p>
</html>"));
end Interfaces;
