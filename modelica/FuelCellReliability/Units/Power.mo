within FuelCellReliability.Units;
type Power = Real(final unit="W") "Power";
