within FuelCellReliability.Units;
type Concentration = Real(final unit="mol/m3");
