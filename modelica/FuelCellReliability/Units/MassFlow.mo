within FuelCellReliability.Units;
type MassFlow = Real(final unit="kg/s");
