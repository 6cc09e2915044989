within FuelCellReliability.Plant.Validation;
model Equipment "The ready components, with failures frequent enough to count"
  parameter Integer seed = 1 "Seed of the random numbers";
  Inspection inspection(interval=4) "Serves the hidden failures";
  RepairableUnit unit(meanTimeToFailure=8, meanTimeToRepair=2, seed=seed) "Repaired at once";
  InspectedUnit standby(meanTimeToFailure=8, meanTimeToRepair=1e-6, seed=seed) "Repaired when found";
  Sensor sensor(meanTimeToFailure=8, meanTimeToRepair=1e-6, highShare=0.75, actual=2, seed=seed) "Likewise";
  Valve valve(meanTimeToFailure=8, meanTimeToRepair=1e-6, command=if time < 3 then 1 else 0.5, seed=seed)
    "Is told to throttle at 3 s";
  Fan fan(meanTimeToFailure=8, meanTimeToRepair=2, command=1, seed=seed) "Repaired at once";
  Pump pump(meanTimeToFailure=8, meanTimeToRepair=2, command=1, seed=seed) "Likewise";
  PeriodicPurge purge(interval=1.5, duration=0.25) "Counts its purges";
equation
  connect(inspection.inspecting, standby.inspecting);
  connect(inspection.inspecting, sensor.inspecting);
  connect(inspection.inspecting, valve.inspecting);
  annotation (
    experiment(StopTime=23.5, Tolerance=1e-8),
    Documentation(info="<html>
<p>A unit that is repaired at once works with the probability 0.8 + 0.2 exp(-t/1.6 s). One that waits for an
inspection works with the probability exp(-a/8 s), where a is the time since the last inspection.</p>
</html>"));
end Equipment;
