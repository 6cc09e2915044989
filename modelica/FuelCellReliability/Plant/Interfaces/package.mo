within FuelCellReliability.Plant;
package Interfaces "Base classes of the equipment"
end Interfaces;
