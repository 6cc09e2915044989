within FuelCellReliability.BondGraphs;
package Interfaces "Ports and base classes of the elements"
end Interfaces;
