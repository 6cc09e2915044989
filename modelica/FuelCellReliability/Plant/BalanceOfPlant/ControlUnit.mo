within FuelCellReliability.Plant.BalanceOfPlant;
model ControlUnit "Sets each supply so that its reading equals the demand"
  parameter Integer n(min=0) = 0 "Number of supplies" annotation (Dialog(connectorSizing=true));
  Signals.RealInput demand "Flow that the stack needs, relative to the rated flow";
  Signals.RealInput flowRates[n] "Flows at the present settings";
  Signals.RealInput readings[n] "What the sensors make of them";
  Signals.RealOutput commands[n] "New settings";
  PetriNets.ValuePlace settings[n](each nIn=1, each nOut=1, each startTokens=1, each startValues={1})
    "The setting of each supply";
  PetriNets.ImmediateTransition correct[n](each nIn=1, each nOut=1, values={{wanted[i]} for i in 1:n},
    condition={abs(wanted[i] - settings[i].value) > 1e-6 for i in 1:n}) "Changes a setting";
protected
  Real wanted[n] "The setting at which the reading would equal the demand";
equation
  for i in 1:n loop
    wanted[i] = if noEvent(readings[i] > 0) then demand*flowRates[i]/readings[i] else settings[i].value;
    connect(settings[i].outputs[1], correct[i].inputs[1]);
    connect(correct[i].outputs[1], settings[i].inputs[1]);
    connect(settings[i].value, commands[i]);
  end for;
  annotation (
    Documentation(info="<html>
<p>It trusts the sensors, so one that reads high makes the flow too small. The paper gives the unit no failure
rate, and it never fails.</p>
</html>"));
end ControlUnit;
