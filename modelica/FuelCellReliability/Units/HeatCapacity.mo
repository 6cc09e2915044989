within FuelCellReliability.Units;
type HeatCapacity = Real(final unit="J/K") "Heat capacity";
