within FuelCellReliability.Signals;
connector RealOutput = output Real "Real signal out of a component";
