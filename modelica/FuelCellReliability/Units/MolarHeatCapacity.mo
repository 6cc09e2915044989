within FuelCellReliability.Units;
type MolarHeatCapacity = Real(final unit="J/(mol.K)") "Heat capacity per amount of substance";
