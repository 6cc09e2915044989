within FuelCellReliability.Units;
type VoltageRate = Real(final unit="V/s");
