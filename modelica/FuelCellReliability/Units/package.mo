within FuelCellReliability;
package Units "SI unit types"
end Units;
