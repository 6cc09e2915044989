within FuelCellReliability.Units;
type Length = Real(final unit="m") "Length";
