within FuelCellReliability.Units;
type Voltage = Real(final unit="V") "Voltage";
