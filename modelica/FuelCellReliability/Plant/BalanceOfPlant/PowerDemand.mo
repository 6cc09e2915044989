within FuelCellReliability.Plant.BalanceOfPlant;
model PowerDemand "A demand that is steady, or jumps at random times"
  extends Icons.Box;
  extends Random.Stream;
  parameter Units.Rate changeRate(min=0) = 0 "Rate of the jumps";
  parameter Real low(min=0, unit="1") = 0.5 "Smallest demand after a jump";
  parameter Real high(min=0, unit="1") = 1 "Largest demand after a jump";
  Signals.RealOutput demand "Demand, relative to the rated power"
    annotation (Placement(transformation(extent={{50,-45},{70,-25}}), iconTransformation(extent={{100,-10},{120,10}})));
  PetriNets.ValuePlace level(nIn=1, nOut=1, startTokens=1, startValues={1}) "The demand"
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
  PetriNets.ExponentialTransition jump(nIn=1, nOut=1, rate=changeRate, seed=seed,
    values={low + (high - low)*Random.uniform(seed, streamKey, jump.firings)}) "The demand changes"
    annotation (Placement(transformation(extent={{10,35},{-10,55}})));
initial equation
  assert(low > 0 and high >= low, "A demand needs 0 < low <= high.");
equation
  connect(level.outputs[1], jump.inputs[1])
    annotation (Line(points={{10,0},{25,0},{25,45},{4,45}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(jump.outputs[1], level.inputs[1])
    annotation (Line(points={{-4,45},{-25,45},{-25,0},{-10,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(level.value, demand) annotation (Line(points={{-6,-8},{-6,-35},{60,-35}}, color={0,0,127}));
  annotation (
    defaultComponentName="load",
    Icon(graphics={
      Line(points={{-70,60},{-70,-60},{70,-60}}, color={95,95,95}),
      Line(points={{-70,20},{-30,20},{-30,-20},{10,-20},{10,35},{40,35},{40,0},{70,0}}, color={0,0,127})}),
    Diagram(coordinateSystem(extent={{-70,-60},{90,70}})),
    Documentation(info="<html>
<p>Place P1 and transition T1 of the paper, whose results are for a steady demand.</p>
</html>"));
end PowerDemand;
