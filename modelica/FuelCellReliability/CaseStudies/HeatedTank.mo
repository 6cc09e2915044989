within FuelCellReliability.CaseStudies;
model HeatedTank "A heated hold-up tank whose units fail faster when it is hot"
  parameter Integer seed = 1 "Seed of the random numbers";
  parameter Real levelRate(unit="m/s") = 1.5/Constants.hour "How fast one unit moves the level";
  parameter Units.Length dryLevel = 4 "Level of dry-out";
  parameter Units.Length overflowLevel = 10 "Level of overflow";
  parameter Units.Temperature hotTemperature = 373.15 "Temperature of overheating";
  parameter Units.Temperature inletTemperature = 288.15 "Temperature of the pumped liquid";
  parameter Real heating(unit="K.m/s") = 23.88915/Constants.hour "Heat flow over the heat capacity of a metre";
  parameter Units.Temperature referenceTemperature = 293.15 "Temperature at which the base rates hold";
  parameter Real hotSlope(unit="1/K") = 0.05756 "Growth of the failure rates with heat";
  parameter Real coldSlope(unit="1/K") = 0.2301 "Growth of the failure rates with cold";
  parameter Units.Fraction hotShare = 3.0295/3.7873 "Share of the base rates that grows with heat";
  output Units.Temperature T(start=304.0761, fixed=true) "Temperature of the liquid";
  Real stress(unit="1") "Failure rates over their base values";
  output Units.Length level(start=7, fixed=true) "Level of the liquid";
  Plant.LevelControl control(low=6, high=8, level=level) "Commands the three units";
  Plant.StressedStickingUnit pump1(failureRate=1/(438*Constants.hour), stress=stress, seed=seed) "Duty pump";
  Plant.StressedStickingUnit pump2(failureRate=1/(350*Constants.hour), stress=stress, seed=seed) "Standby pump";
  Plant.StressedStickingUnit valve(failureRate=1/(640*Constants.hour), stress=stress, seed=seed) "Drain valve";
  PetriNets.Place safe(nOut=3, startTokens=1) "No accident so far";
  PetriNets.Place driedOut(nIn=1) "Ended by dry-out";
  PetriNets.Place overflowed(nIn=1) "Ended by overflow";
  PetriNets.Place overheated(nIn=1) "Ended by overheating";
  PetriNets.ImmediateTransition dryOut(nIn=1, nOut=1, condition=level <= dryLevel) "Dry-out";
  PetriNets.ImmediateTransition overflow(nIn=1, nOut=1, condition=level >= overflowLevel) "Overflow";
  PetriNets.ImmediateTransition overheating(nIn=1, nOut=1, condition=T >= hotTemperature) "Overheating";
equation
  der(level) = if safe.marked then levelRate*(pump1.on + pump2.on - valve.on) else 0;
  der(T) = if safe.marked then (levelRate*(pump1.on + pump2.on)*(inletTemperature - T) + heating)/level else 0;
  stress = hotShare*exp(hotSlope*(T - referenceTemperature))
    + (1 - hotShare)*exp(-coldSlope*(T - referenceTemperature));
  connect(control.pump1, pump1.command);
  connect(control.pump2, pump2.command);
  connect(control.valve, valve.command);
  connect(safe.outputs[1], dryOut.inputs[1]);
  connect(dryOut.outputs[1], driedOut.inputs[1]);
  connect(safe.outputs[2], overflow.inputs[1]);
  connect(overflow.outputs[1], overflowed.inputs[1]);
  connect(safe.outputs[3], overheating.inputs[1]);
  connect(overheating.outputs[1], overheated.inputs[1]);
  annotation (
    experiment(StopTime=3600000, Interval=3600, Tolerance=1e-6),
    Documentation(info="<html>
<p>The benchmark of Zhang, de Saporta, Dufour and Deleuze (2013). Each stuck mode has half of a unit's rate. The
first accident freezes the level and the temperature.</p>
</html>"));
end HeatedTank;
