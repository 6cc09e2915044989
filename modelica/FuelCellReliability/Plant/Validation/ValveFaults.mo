within FuelCellReliability.Plant.Validation;
model ValveFaults "The cooling valve on its own, at a steady temperature"
  extends Icons.Example;
  parameter Integer seed = 1 "Seed of the random numbers";
  CoolingValve valve(T=300, seed=seed) "Fails as it does in the case study with the same seed"
    annotation (Placement(transformation(extent={{-20,-20},{20,20}})));
  annotation (
    Diagram(coordinateSystem(extent={{-70,-40},{70,40}})),
    experiment(StopTime=18000000, Interval=3600, Tolerance=1e-6),
    Documentation(info="<html>
<p>With four modes of the rate &lambda;, a fault has occurred by the time t with the probability 1 - exp(-4
&lambda; t), and the modes are equally likely.</p>
</html>"));
end ValveFaults;
