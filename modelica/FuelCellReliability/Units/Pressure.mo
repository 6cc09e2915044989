within FuelCellReliability.Units;
type Pressure = Real(final unit="Pa", nominal=1e5, displayUnit="bar") "Absolute pressure";
