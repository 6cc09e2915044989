within FuelCellReliability.Units;
type Concentration = Real(final unit="mol/m3") "Amount of substance per volume";
