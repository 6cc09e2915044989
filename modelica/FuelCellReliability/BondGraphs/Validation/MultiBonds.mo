within FuelCellReliability.BondGraphs.Validation;
model MultiBonds "Two coupled loops as one multi-bond graph"
  extends Icons.Example;
  Multi.Se source(n=2, effort={1, 2}) "Drives both loops"
    annotation (Placement(transformation(extent={{-90,20},{-110,40}})));
  Multi.Bond bond(n=2) "From the source to the loops"
    annotation (Placement(transformation(extent={{-70,20},{-50,40}})));
  Multi.Junction1 loops(n=2, nIn=1, nOut=3) "The two flows"
    annotation (Placement(transformation(extent={{-30,20},{-10,40}})));
  Multi.R losses(n=2, resistance=[2, 1; 1, 3]) "Coupled resistances"
    annotation (Placement(transformation(extent={{30,60},{50,80}})));
  Multi.I inertia(n=2, inertance=[1, 0.5; 0.5, 2]) "Coupled inertances"
    annotation (Placement(transformation(extent={{30,20},{50,40}})));
  Multi.TF linkage(nA=2, nB=2, modulus=[1, 2; 0, 1]) "Mixes the loops"
    annotation (Placement(transformation(extent={{30,-20},{50,0}})));
  Multi.C springs(n=2, capacitance=[1, 0; 0, 0.5]) "Behind the linkage"
    annotation (Placement(transformation(extent={{80,-20},{100,0}})));
  Multi.Sf feed(n=2, flowRate={1, 2}) "Drives the gyrator"
    annotation (Placement(transformation(extent={{-90,-70},{-110,-50}})));
  Multi.GY gyrator(nA=2, nB=1, modulus=[3; 4]) "Passes on an effort of 11"
    annotation (Placement(transformation(extent={{-60,-70},{-40,-50}})));
  Multi.Splitter splitter(n=1) "To a single bond" annotation (Placement(transformation(extent={{-10,-70},{10,-50}})));
  R load(resistance=2) "Takes a flow of 5.5" annotation (Placement(transformation(extent={{40,-70},{60,-50}})));
equation
  connect(source.port, bond.a) annotation (Line(points={{-90,30},{-70,30}}, thickness=0.5));
  connect(bond.b, loops.inputs[1]) annotation (Line(points={{-50,30},{-26,30}}, thickness=0.5));
  connect(loops.outputs[1], losses.port)
    annotation (Line(points={{-14,30},{30,70}}, thickness=0.5, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(loops.outputs[2], inertia.port)
    annotation (Line(points={{-14,30},{30,30}}, thickness=0.5, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(loops.outputs[3], linkage.a)
    annotation (Line(points={{-14,30},{30,-10}}, thickness=0.5, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(linkage.b, springs.port)
    annotation (Line(points={{50,-10},{80,-10}}, thickness=0.5, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(feed.port, gyrator.a)
    annotation (Line(points={{-90,-60},{-60,-60}}, thickness=0.5, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(gyrator.b, splitter.port)
    annotation (Line(points={{-40,-60},{-10,-60}}, thickness=0.5, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(splitter.bonds[1], load.port)
    annotation (Line(points={{10,-60},{40,-60}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  annotation (
    Diagram(coordinateSystem(extent={{-130,-90},{120,100}})),
    experiment(StopTime=5, Tolerance=1e-8),
    Documentation(info="<html>
<p>The loops are the linear system I df/dt = e<sub>source</sub> - R f - M e and C de/dt = M<sup>T</sup> f,
solved by a matrix exponential.</p>
</html>"));
end MultiBonds;
