within FuelCellReliability.BondGraphs.Validation;
model MultiBonds "Two coupled loops as one multi-bond graph"
  Multi.Se source(n=2, effort={1, 2}) "Drives both loops";
  Multi.Bond bond(n=2) "From the source to the loops";
  Multi.Junction1 loops(n=2, nIn=1, nOut=3) "The two flows";
  Multi.R losses(n=2, resistance=[2, 1; 1, 3]) "Coupled resistances";
  Multi.I inertia(n=2, inertance=[1, 0.5; 0.5, 2]) "Coupled inertances";
  Multi.TF linkage(nA=2, nB=2, modulus=[1, 2; 0, 1]) "Mixes the loops";
  Multi.C springs(n=2, capacitance=[1, 0; 0, 0.5]) "Behind the linkage";
  Multi.Sf feed(n=2, flowRate={1, 2}) "Drives the gyrator";
  Multi.GY gyrator(nA=2, nB=1, modulus=[3; 4]) "Passes on an effort of 11";
  Multi.Splitter splitter(n=1) "To a single bond";
  R load(resistance=2) "Takes a flow of 5.5";
equation
  connect(source.port, bond.a);
  connect(bond.b, loops.inputs[1]);
  connect(loops.outputs[1], losses.port);
  connect(loops.outputs[2], inertia.port);
  connect(loops.outputs[3], linkage.a);
  connect(linkage.b, springs.port);
  connect(feed.port, gyrator.a);
  connect(gyrator.b, splitter.port);
  connect(splitter.bonds[1], load.port);
  annotation (
    experiment(StopTime=5, Tolerance=1e-8),
    Documentation(info="<html>
<p>The loops are the linear system I df/dt = e<sub>source</sub> - R f - M e and C de/dt = M<sup>T</sup> f,
solved by a matrix exponential.</p>
</html>"));
end MultiBonds;
