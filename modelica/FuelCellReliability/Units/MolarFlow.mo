within FuelCellReliability.Units;
type MolarFlow = Real(final unit="mol/s") "Amount of substance per time";
