within FuelCellReliability.Plant;
model Valve "A control valve that sticks where it is, unnoticed until an inspection"
  parameter Integer seed "The model's seed: enter seed";
  parameter Units.Time meanTimeToFailure(min=0) = 4000*Constants.hour "Mean time from repair to failure";
  parameter Units.Time meanTimeToRepair(min=0) = Constants.hour "Mean duration of a repair";
  parameter Real startPosition = 1 "Position at the start";
  parameter Real deadBand(min=0) = 1e-6 "Smallest change of the command that moves the valve";
  Signals.BooleanInput inspecting "True during an inspection";
  Signals.RealInput command "Flow asked for, relative to the rated flow";
  Signals.RealOutput flowRate "Flow delivered, relative to the rated flow";
  InspectedUnit health(meanTimeToFailure=meanTimeToFailure, meanTimeToRepair=meanTimeToRepair, seed=seed)
    "Failure and repair";
  PetriNets.ValuePlace position(nIn=1, nOut=1, startTokens=1, startValues={startPosition}) "The position";
  PetriNets.ValuePlace delivery(nIn=1, nOut=1, startTokens=1, startValues={startPosition}) "The flow";
  PetriNets.ImmediateTransition control(nIn=1, nOut=1, values={command},
    condition=health.working and abs(command - position.value) > deadBand) "Moves the valve";
  PetriNets.ImmediateTransition regulation(nIn=1, nOut=1, values={position.value},
    condition=abs(position.value - delivery.value) > deadBand/2) "The flow follows the position";
equation
  connect(inspecting, health.inspecting);
  connect(position.outputs[1], control.inputs[1]);
  connect(control.outputs[1], position.inputs[1]);
  connect(delivery.outputs[1], regulation.inputs[1]);
  connect(regulation.outputs[1], delivery.inputs[1]);
  connect(delivery.value, flowRate);
  annotation (
    Documentation(info="<html>
<p>Places P2 and P10 to P12 and transitions T5 and T9 to T12 of Fecarotti and Andrews, with the mean times of their
Table 1. The valve moves in steps: for a command that changes smoothly, widen <code>deadBand</code>.</p>
</html>"));
end Valve;
