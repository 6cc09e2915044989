within FuelCellReliability.Plant;
model Sensor "A sensor that fails high or low, unnoticed until an inspection"
  parameter Integer seed "The model's seed: enter seed";
  parameter Units.Time meanTimeToFailure(min=0) = 2000*Constants.hour "Mean time from repair to failure";
  parameter Units.Time meanTimeToRepair(min=0) = Constants.hour "Mean duration of a repair";
  parameter Units.Fraction highShare = 0.5 "Share of the failures that read high";
  parameter Real highGain(unit="1") = 1.25 "Reading over true value when it reads high";
  parameter Real lowGain(unit="1") = 0.8 "Reading over true value when it reads low";
  Signals.RealInput actual "True value";
  Signals.BooleanInput inspecting "True during an inspection";
  Signals.RealOutput reading "Measured value";
  PetriNets.Place up(nIn=2, nOut=2, startTokens=1) "Working";
  PetriNets.Place high(nIn=1, nOut=1) "Reads high";
  PetriNets.Place low(nIn=1, nOut=1) "Reads low";
  PetriNets.Place revealed(nIn=1, nOut=2) "Under repair";
  PetriNets.ExponentialTransition failHigh(nIn=1, nOut=1, rate=highShare/meanTimeToFailure, seed=seed)
    "Starts to read high";
  PetriNets.ExponentialTransition failLow(nIn=1, nOut=1, rate=(1 - highShare)/meanTimeToFailure, seed=seed)
    "Starts to read low";
  PetriNets.ImmediateTransition detection(nOut=1, condition=inspecting and not up.marked and not revealed.marked)
    "The failure is found";
  PetriNets.ExponentialTransition repairHigh(nIn=2, nOut=1, rate=1/meanTimeToRepair, seed=seed) "The repair ends";
  PetriNets.ExponentialTransition repairLow(nIn=2, nOut=1, rate=1/meanTimeToRepair, seed=seed) "The repair ends";
equation
  assert(meanTimeToFailure > 0 and meanTimeToRepair > 0, "The mean times of a unit must be positive.");
  reading = actual*(if high.marked then highGain elseif low.marked then lowGain else 1);
  connect(up.outputs[1], failHigh.inputs[1]);
  connect(up.outputs[2], failLow.inputs[1]);
  connect(failHigh.outputs[1], high.inputs[1]);
  connect(failLow.outputs[1], low.inputs[1]);
  connect(detection.outputs[1], revealed.inputs[1]);
  connect(high.outputs[1], repairHigh.inputs[1]);
  connect(low.outputs[1], repairLow.inputs[1]);
  connect(revealed.outputs[1], repairHigh.inputs[2]);
  connect(revealed.outputs[2], repairLow.inputs[2]);
  connect(repairHigh.outputs[1], up.inputs[1]);
  connect(repairLow.outputs[1], up.inputs[2]);
  annotation (
    Documentation(info="<html>
<p>The reading stays wrong until the repair ends. Places P6 to P9 of Fecarotti and Andrews, with the mean times
of their Table 1. The gains and the share are assumed.</p>
</html>"));
end Sensor;
