within FuelCellReliability.BondGraphs;
package Validation "Bond graphs with closed-form solutions"
end Validation;
