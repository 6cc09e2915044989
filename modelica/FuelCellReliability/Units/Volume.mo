within FuelCellReliability.Units;
type Volume = Real(final unit="m3") "Volume";
