within FuelCellReliability.Units;
type ThermalConductance = Real(final unit="W/K");
