within FuelCellReliability.Units;
type Amount = Real(final unit="mol") "Amount of substance";
