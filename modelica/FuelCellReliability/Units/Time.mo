within FuelCellReliability.Units;
type Time = Real(final unit="s") "Time or duration";
