within FuelCellReliability.FuelCell;
package Validation "Checks of the stack"
end Validation;
