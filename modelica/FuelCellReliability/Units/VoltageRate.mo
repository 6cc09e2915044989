within FuelCellReliability.Units;
type VoltageRate = Real(final unit="V/s") "Change of voltage per time";
