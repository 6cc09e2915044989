within FuelCellReliability.Units;
type Diffusivity = Real(final unit="m2/s") "Diffusion coefficient";
