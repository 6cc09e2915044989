within FuelCellReliability.Units;
type Resistance = Real(final unit="Ohm") "Electric resistance";
