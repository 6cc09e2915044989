within FuelCellReliability.Units;
type Fraction = Real(final unit="1", min=0, max=1) "Share between 0 and 1";
