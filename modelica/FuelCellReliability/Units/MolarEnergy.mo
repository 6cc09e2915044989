within FuelCellReliability.Units;
type MolarEnergy = Real(final unit="J/mol") "Energy per amount of substance";
