within FuelCellReliability.Units;
type Energy = Real(final unit="J") "Energy";
