within FuelCellReliability.PetriNets;
package Interfaces "Connectors and base classes of the nets"
end Interfaces;
