within FuelCellReliability.Plant;
model CoolingValve "A thermostatic coolant valve with four failure modes"
  parameter Integer seed "The model's seed: enter seed";
  parameter Units.Temperature setPoint = 343.15 "Middle of the switching band";
  parameter Units.TemperatureDifference band(min=0) = 4 "From closing to opening";
  parameter Units.Rate failureRate(min=0) = 20e-6/Constants.hour "Rate of each of the four failure modes";
  Signals.RealInput T(unit="K") "Temperature to be held";
  Signals.RealOutput opening(unit="1") "0 is closed and 1 is open";
  Signals.RealOutput leakage(unit="1") "1 while coolant leaks to the outside";
  Signals.Hysteresis thermostat(low=setPoint - band/2, high=setPoint + band/2) "True while too hot";
  ValveHealth health(failureRate=failureRate, seed=seed) "The state of health";
  ValvePosition position "The position";
equation
  connect(T, thermostat.u);
  connect(thermostat.y, position.hot);
  connect(health.isBlocking, position.blocking);
  connect(health.isPassing, position.passing);
  connect(health.isFrozen, position.frozen);
  connect(health.leakage, leakage);
  connect(position.opening, opening);
  annotation (
    Documentation(info="<html>
<p>The two nets of Vasilyev and others, Figures 4 and 5. The paper has one threshold, which would make the
valve chatter without end; here it has a band.</p>
</html>"));
end CoolingValve;
