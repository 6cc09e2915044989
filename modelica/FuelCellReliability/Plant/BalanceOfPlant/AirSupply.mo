within FuelCellReliability.Plant.BalanceOfPlant;
model AirSupply "A fan and a sensor"
  extends Subsystem;
  Fan fan(seed=seed) "Blows the reaction air";
equation
  connect(command, fan.command);
  connect(fan.flowRate, flowRate);
  annotation (
    Documentation(info="<html>
<p>The paper only names this subsystem. Its parts are assumed.</p>
</html>"));
end AirSupply;
