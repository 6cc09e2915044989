within FuelCellReliability.Signals;
connector RealInput = input Real "Real signal into a component";
