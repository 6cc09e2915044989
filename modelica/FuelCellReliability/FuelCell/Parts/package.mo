within FuelCellReliability.FuelCell;
package Parts "The elements of which the stack is made"
end Parts;
