within FuelCellReliability.Signals;
connector BooleanOutput = output Boolean "Boolean signal out of a component";
