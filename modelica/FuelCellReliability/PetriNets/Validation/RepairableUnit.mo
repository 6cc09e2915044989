within FuelCellReliability.PetriNets.Validation;
model RepairableUnit "A unit that fails and is repaired at constant rates"
  extends Icons.Example;
  parameter Integer seed = 1 "Seed of the random numbers";
  parameter Units.Rate failureRate(min=0) = 0.1 "Rate of failure while up";
  parameter Units.Rate repairRate(min=0) = 0.4 "Rate of repair while down";
  Place up(nIn=1, nOut=1, startTokens=1) "The unit works"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  Place down(nIn=1, nOut=1) "The unit is under repair"
    annotation (Placement(transformation(extent={{40,-10},{60,10}})));
  ExponentialTransition failure(nIn=1, nOut=1, rate=failureRate, seed=seed) "The unit fails"
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
  ExponentialTransition repair(nIn=1, nOut=1, rate=repairRate, seed=seed) "The repair ends"
    annotation (Placement(transformation(extent={{10,35},{-10,55}})));
  output Units.Time uptime(start=0, fixed=true) "Time spent up";
equation
  der(uptime) = up.marking;
  connect(up.outputs[1], failure.inputs[1])
    annotation (Line(points={{-40,0},{-4,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(failure.outputs[1], down.inputs[1])
    annotation (Line(points={{4,0},{40,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(down.outputs[1], repair.inputs[1])
    annotation (Line(points={{60,0},{75,0},{75,45},{4,45}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(repair.outputs[1], up.inputs[1])
    annotation (Line(points={{-4,45},{-75,45},{-75,0},{-60,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  annotation (
    Diagram(coordinateSystem(extent={{-90,-30},{90,70}})),
    experiment(StopTime=100, Tolerance=1e-8),
    Documentation(info="<html>
<p>With the failure rate &lambda; and the repair rate &mu;, the unit is up at time t with the probability
(&mu; + &lambda; exp(-(&lambda; + &mu;) t))/(&lambda; + &mu;).</p>
</html>"));
end RepairableUnit;
