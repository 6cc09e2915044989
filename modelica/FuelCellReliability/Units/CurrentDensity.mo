within FuelCellReliability.Units;
type CurrentDensity = Real(final unit="A/m2") "Current per area";
