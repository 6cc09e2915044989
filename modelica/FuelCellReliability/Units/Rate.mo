within FuelCellReliability.Units;
type Rate = Real(final unit="1/s") "Events or relative change per time";
