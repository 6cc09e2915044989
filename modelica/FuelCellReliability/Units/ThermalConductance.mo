within FuelCellReliability.Units;
type ThermalConductance = Real(final unit="W/K") "Heat flow per temperature difference";
