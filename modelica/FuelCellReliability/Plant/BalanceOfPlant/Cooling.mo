within FuelCellReliability.Plant.BalanceOfPlant;
model Cooling "A fan and a sensor"
  extends Subsystem;
  Fan fan(seed=seed) "Blows the cooling air";
equation
  connect(command, fan.command);
  connect(fan.flowRate, flowRate);
  annotation (
    Documentation(info="<html>
<p>The paper only names this subsystem. Its parts are assumed.</p>
</html>"));
end Cooling;
