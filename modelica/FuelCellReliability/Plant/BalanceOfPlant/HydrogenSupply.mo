within FuelCellReliability.Plant.BalanceOfPlant;
model HydrogenSupply "A valve and a flow sensor"
  extends Subsystem;
  Valve valve(seed=seed) "Lets hydrogen out of the tank";
equation
  connect(command, valve.command);
  connect(inspecting, valve.inspecting);
  connect(valve.flowRate, flowRate);
  annotation (
    Documentation(info="<html>
<p>Figure 5 of the paper, drawn from its text.</p>
</html>"));
end HydrogenSupply;
