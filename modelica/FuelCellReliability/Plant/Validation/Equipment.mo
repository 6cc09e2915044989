within FuelCellReliability.Plant.Validation;
model Equipment "The ready components, with failures frequent enough to count"
  extends Icons.Example;
  parameter Integer seed = 1 "Seed of the random numbers";
  Inspection inspection(interval=4) "Serves the hidden failures"
    annotation (Placement(transformation(extent={{-95,-24},{-65,6}})));
  RepairableUnit unit(meanTimeToFailure=8, meanTimeToRepair=2, seed=seed) "Repaired at once"
    annotation (Placement(transformation(extent={{55,40},{85,70}})));
  InspectedUnit standby(meanTimeToFailure=8, meanTimeToRepair=1e-6, seed=seed) "Repaired when found"
    annotation (Placement(transformation(extent={{-15,40},{15,70}})));
  Sensor sensor(meanTimeToFailure=8, meanTimeToRepair=1e-6, highShare=0.75, actual=2, seed=seed) "Likewise"
    annotation (Placement(transformation(extent={{-15,-15},{15,15}})));
  Valve valve(meanTimeToFailure=8, meanTimeToRepair=1e-6, command=if time < 3 then 1 else 0.5, seed=seed)
    "Is told to throttle at 3 s" annotation (Placement(transformation(extent={{-15,-70},{15,-40}})));
  Fan fan(meanTimeToFailure=8, meanTimeToRepair=2, command=1, seed=seed) "Repaired at once"
    annotation (Placement(transformation(extent={{55,-15},{85,15}})));
  Pump pump(meanTimeToFailure=8, meanTimeToRepair=2, command=1, seed=seed) "Likewise"
    annotation (Placement(transformation(extent={{55,-70},{85,-40}})));
  PeriodicPurge purge(interval=1.5, duration=0.25) "Counts its purges"
    annotation (Placement(transformation(extent={{-95,-79},{-65,-49}})));
equation
  connect(inspection.inspecting, standby.inspecting)
    annotation (Line(points={{-63.5,-9},{-40,-9},{-40,46},{-16.5,46}}, color={255,0,255}));
  connect(inspection.inspecting, sensor.inspecting)
    annotation (Line(points={{-63.5,-9},{-16.5,-9}}, color={255,0,255}));
  connect(inspection.inspecting, valve.inspecting)
    annotation (Line(points={{-63.5,-9},{-40,-9},{-40,-64},{-16.5,-64}}, color={255,0,255}));
  annotation (
    Diagram(coordinateSystem(extent={{-110,-100},{100,90}})),
    experiment(StopTime=23.5, Tolerance=1e-8),
    Documentation(info="<html>
<p>A unit that is repaired at once works with the probability 0.8 + 0.2 exp(-t/1.6 s). One that waits for an
inspection works with the probability exp(-a/8 s), where a is the time since the last inspection.</p>
</html>"));
end Equipment;
