within FuelCellReliability.Plant.BalanceOfPlant;
model Humidification "A pump and a sensor"
  extends Subsystem;
  Pump pump(seed=seed) "Feeds water to the humidifier";
equation
  connect(command, pump.command);
  connect(pump.flowRate, flowRate);
  annotation (
    Documentation(info="<html>
<p>The paper only names this subsystem. Its parts are assumed.</p>
</html>"));
end Humidification;
