within FuelCellReliability.Signals;
connector IntegerInput = input Integer "Integer signal into a component";
