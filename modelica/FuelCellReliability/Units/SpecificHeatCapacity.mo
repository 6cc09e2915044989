within FuelCellReliability.Units;
type SpecificHeatCapacity = Real(final unit="J/(kg.K)") "Heat capacity per mass";
