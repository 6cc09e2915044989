within FuelCellReliability.CaseStudies;
model UnheatedTank "A hold-up tank with two pumps and a valve that can stick"
  parameter Integer seed = 1 "Seed of the random numbers";
  parameter Real levelRate(unit="m/s") = 0.6/Constants.hour "How fast one unit moves the level";
  parameter Units.Length dryLevel = -3 "Level of dry-out";
  parameter Units.Length overflowLevel = 3 "Level of overflow";
  output Units.Length level(start=0, fixed=true) "Level of the liquid";
  Plant.LevelControl control(low=-1, high=1, level=level) "Commands the three units";
  Plant.StickingUnit pump1(failureRate=1/(219*Constants.hour), seed=seed) "Duty pump";
  Plant.StickingUnit pump2(failureRate=1/(175*Constants.hour), seed=seed) "Standby pump";
  Plant.StickingUnit valve(failureRate=1/(320*Constants.hour), seed=seed) "Drain valve";
  PetriNets.Place safe(nOut=2, startTokens=1) "No accident so far";
  PetriNets.Place driedOut(nIn=1) "Ended by dry-out";
  PetriNets.Place overflowed(nIn=1) "Ended by overflow";
  PetriNets.ImmediateTransition dryOut(nIn=1, nOut=1, condition=level <= dryLevel) "Dry-out";
  PetriNets.ImmediateTransition overflow(nIn=1, nOut=1, condition=level >= overflowLevel) "Overflow";
equation
  der(level) = if safe.marked then levelRate*(pump1.on + pump2.on - valve.on) else 0;
  connect(control.pump1, pump1.command);
  connect(control.pump2, pump2.command);
  connect(control.valve, valve.command);
  connect(safe.outputs[1], dryOut.inputs[1]);
  connect(dryOut.outputs[1], driedOut.inputs[1]);
  connect(safe.outputs[2], overflow.inputs[1]);
  connect(overflow.outputs[1], overflowed.inputs[1]);
  annotation (
    experiment(StopTime=3600000, Interval=3600, Tolerance=1e-6),
    Documentation(info="<html>
<p>The benchmark of dynamic reliability, with the figures of ARCH-COMP 2018. The first accident freezes the
level.</p>
</html>"));
end UnheatedTank;
