within FuelCellReliability.Signals;
connector IntegerOutput = output Integer "Integer signal out of a component";
