within FuelCellReliability.FuelCell;
model GammaStack "A stack that supplies the load asked of it, and ages by a gamma process"
  parameter Integer seed = 1 "Seed of the random numbers";
  parameter Integer cells(min=1) = 5 "Number of cells in series";
  parameter Units.Voltage openVoltage(min=0) = 0.95 "Cell voltage, extrapolated to no load";
  parameter Units.AreaResistance newResistance(min=0) = 0.15e-4 "Resistance of a new cell";
  Signals.RealInput load(unit="W/m2", start=2.381e4) "Power per area, summed over the cells";
  Signals.RealOutput degradation(unit="Ohm.m2") "Resistance added to a cell";
  Signals.RealOutput age(unit="s") "Time in service of the present stack";
  Signals.IntegerOutput replacements "Stacks replaced so far";
  Signals.RealOutput voltage(unit="V") "Stack voltage";
  GammaDegradation ageing(seed=seed, load=load) "The gamma process";
equation
  degradation = ageing.resistance;
  age = ageing.age;
  replacements = ageing.replacements;
  voltage = cells*(openVoltage + sqrt(max(openVoltage^2 - 4*(newResistance + degradation)*load/cells, 0)))/2;
  annotation (
    Documentation(info="<html>
<p>A small plant for energy management, made to be a component of a co-simulation. Each cell is a voltage behind
a resistance; both are assumed, and do not affect the ageing. Set <code>ageing.replace</code> to run on past a
failure.</p>
</html>"));
end GammaStack;
