within FuelCellReliability.Plant;
model LevelControl "Switches two pumps and a drain valve to keep a level between two marks"
  parameter Units.Length low "At this level both pumps go on and the valve off";
  parameter Units.Length high "At this level both pumps go off and the valve on";
  Signals.RealInput level(unit="m") "The level";
  Signals.BooleanOutput pump1 "Command to the duty pump";
  Signals.BooleanOutput pump2 "Command to the standby pump";
  Signals.BooleanOutput valve "Command to the valve";
  PetriNets.Place steady(nOut=2, startTokens=1) "The duty pump and the valve are on";
  PetriNets.Place filling(nIn=2, nOut=1) "Both pumps are on";
  PetriNets.Place draining(nIn=2, nOut=1) "The valve is on";
  PetriNets.ImmediateTransition firstFill(nIn=1, nOut=1, condition=isLow) "Steady to filling";
  PetriNets.ImmediateTransition firstDrain(nIn=1, nOut=1, condition=isHigh) "Steady to draining";
  PetriNets.ImmediateTransition refill(nIn=1, nOut=1, condition=isLow) "Draining to filling";
  PetriNets.ImmediateTransition drain(nIn=1, nOut=1, condition=isHigh) "Filling to draining";
protected
  Boolean isLow = level <= low "At the lower mark";
  Boolean isHigh = level >= high "At the upper mark";
equation
  assert(high > low, "The upper mark of a level control must lie above the lower one.");
  pump1 = not draining.marked;
  pump2 = filling.marked;
  valve = not filling.marked;
  connect(steady.outputs[1], firstFill.inputs[1]);
  connect(steady.outputs[2], firstDrain.inputs[1]);
  connect(firstFill.outputs[1], filling.inputs[1]);
  connect(firstDrain.outputs[1], draining.inputs[1]);
  connect(draining.outputs[1], refill.inputs[1]);
  connect(refill.outputs[1], filling.inputs[2]);
  connect(filling.outputs[1], drain.inputs[1]);
  connect(drain.outputs[1], draining.inputs[2]);
  annotation (
    Documentation(info="<html>
<p>The control law of the hold-up tank benchmark. It never returns to the steady state.</p>
</html>"));
end LevelControl;
