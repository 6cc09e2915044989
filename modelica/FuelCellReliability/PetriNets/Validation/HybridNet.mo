within FuelCellReliability.PetriNets.Validation;
model HybridNet "A buffer that is fed in batches and drained continuously"
  extends Icons.Example;
  ClockedTransition deliver(nOut=1, outputWeights={1.5}, period=2, firstTick=0.5) "A batch every two seconds"
    annotation (Placement(transformation(extent={{-120,20},{-100,40}})));
  ContinuousPlace buffer(nIn=2, nOut=2) "Runs empty between the batches"
    annotation (Placement(transformation(extent={{-70,-10},{-50,10}})));
  ContinuousTransition trickle(nOut=1, maximumSpeed=0.3) "A steady feed"
    annotation (Placement(transformation(extent={{-120,-40},{-100,-20}})));
  ContinuousTransition fast(nIn=1, nOut=1, maximumSpeed=2) "Gets two thirds of the flow"
    annotation (Placement(transformation(extent={{-10,20},{10,40}})));
  ContinuousTransition slow(nIn=2, nOut=1) "Gets one third, until the inhibitor stops it"
    annotation (Placement(transformation(extent={{-10,-40},{10,-20}})));
  ContinuousPlace large(nIn=2) "Filled by fast" annotation (Placement(transformation(extent={{50,20},{70,40}})));
  ContinuousPlace small(nIn=1, nOut=1) "Filled by slow, up to 1"
    annotation (Placement(transformation(extent={{50,-40},{70,-20}})));
  InhibitorArc enough(weight=1) "From small to slow" annotation (Placement(transformation(extent={{30,-80},{10,-60}})));
  ScheduledTransition flush(nOut=1, times={2}) "Resets large"
    annotation (Placement(transformation(extent={{-60,65},{-40,85}})));
  ResetArc toHalf(marking=0.5) "From flush to large" annotation (Placement(transformation(extent={{-10,65},{10,85}})));
equation
  connect(deliver.outputs[1], buffer.inputs[1])
    annotation (Line(points={{-106,30},{-70,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(trickle.outputs[1], buffer.inputs[2])
    annotation (Line(points={{-106,-30},{-70,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(buffer.outputs[1], fast.inputs[1])
    annotation (Line(points={{-50,0},{-4,30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(buffer.outputs[2], slow.inputs[1])
    annotation (Line(points={{-50,0},{-4,-30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(fast.outputs[1], large.inputs[1])
    annotation (Line(points={{4,30},{50,30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(slow.outputs[1], small.inputs[1])
    annotation (Line(points={{4,-30},{50,-30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(small.outputs[1], enough.place) annotation (Line(points={{70,-30},{85,-30},{85,-70},{30,-70}}));
  connect(enough.transition, slow.inputs[2]) annotation (Line(points={{10,-70},{-25,-70},{-25,-45},{-4,-30}}));
  connect(flush.outputs[1], toHalf.transition) annotation (Line(points={{-46,75},{-10,75}}));
  connect(toHalf.place, large.inputs[2]) annotation (Line(points={{10,75},{25,75},{50,30}}));
  annotation (
    Diagram(coordinateSystem(extent={{-140,-100},{100,100}})),
    experiment(StopTime=6, Tolerance=1e-8),
    Documentation(info="<html>
<p>By 2 s, 2.1 has come in: 1.4 went to <code>large</code>, which is then reset to 0.5. By 6 s, 6.3 has come in
and <code>small</code> has stopped at 1, so <code>large</code> holds 4.4.</p>
</html>"));
end HybridNet;
