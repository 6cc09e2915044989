within FuelCellReliability.Units;
type Rate = Real(final unit="1/s");
