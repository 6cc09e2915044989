within FuelCellReliability.Units;
type TemperatureDifference = Real(final unit="K") "Temperature difference";
