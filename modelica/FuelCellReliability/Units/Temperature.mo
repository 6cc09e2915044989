within FuelCellReliability.Units;
type Temperature = Real(final unit="K", min=0, start=300, nominal=300, displayUnit="degC") "Absolute temperature";
