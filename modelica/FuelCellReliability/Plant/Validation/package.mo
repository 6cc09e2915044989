within FuelCellReliability.Plant;
package Validation "Equipment with known answers"
end Validation;
