within FuelCellReliability.Signals;
connector BooleanInput = input Boolean "Boolean signal into a component";
