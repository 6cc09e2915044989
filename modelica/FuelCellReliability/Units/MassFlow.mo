within FuelCellReliability.Units;
type MassFlow = Real(final unit="kg/s") "Mass per time";
