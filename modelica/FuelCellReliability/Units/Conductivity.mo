within FuelCellReliability.Units;
type Conductivity = Real(final unit="S/m") "Electric conductivity";
