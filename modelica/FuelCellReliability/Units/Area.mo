within FuelCellReliability.Units;
type Area = Real(final unit="m2") "Area";
