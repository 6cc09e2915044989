within FuelCellReliability.Units;
type Current = Real(final unit="A") "Electric current";
