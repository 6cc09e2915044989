within FuelCellReliability.Units;
type AreaResistance = Real(final unit="Ohm.m2") "Resistance times area";
