within FuelCellReliability.PetriNets;
package Validation "Nets with known answers"
end Validation;
