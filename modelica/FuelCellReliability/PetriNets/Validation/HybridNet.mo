within FuelCellReliability.PetriNets.Validation;
model HybridNet "A buffer that is fed in batches and drained continuously"
  ClockedTransition deliver(nOut=1, outputWeights={1.5}, period=2, firstTick=0.5) "A batch every two seconds";
  ContinuousPlace buffer(nIn=2, nOut=2) "Runs empty between the batches";
  ContinuousTransition trickle(nOut=1, maximumSpeed=0.3) "A steady feed";
  ContinuousTransition fast(nIn=1, nOut=1, maximumSpeed=2) "Gets two thirds of the flow";
  ContinuousTransition slow(nIn=2, nOut=1) "Gets one third, until the inhibitor stops it";
  ContinuousPlace large(nIn=2) "Filled by fast";
  ContinuousPlace small(nIn=1, nOut=1) "Filled by slow, up to 1";
  InhibitorArc enough(weight=1) "From small to slow";
  ScheduledTransition flush(nOut=1, times={2}) "Resets large";
  ResetArc toHalf(marking=0.5) "From flush to large";
equation
  connect(deliver.outputs[1], buffer.inputs[1]);
  connect(trickle.outputs[1], buffer.inputs[2]);
  connect(buffer.outputs[1], fast.inputs[1]);
  connect(buffer.outputs[2], slow.inputs[1]);
  connect(fast.outputs[1], large.inputs[1]);
  connect(slow.outputs[1], small.inputs[1]);
  connect(small.outputs[1], enough.place);
  connect(enough.transition, slow.inputs[2]);
  connect(flush.outputs[1], toHalf.transition);
  connect(toHalf.place, large.inputs[2]);
  annotation (
    experiment(StopTime=6, Tolerance=1e-8),
    Documentation(info="<html>
<p>By 2 s, 2.1 has come in: 1.4 went to <code>large</code>, which is then reset to 0.5. By 6 s, 6.3 has come in
and <code>small</code> has stopped at 1, so <code>large</code> holds 4.4.</p>
</html>"));
end HybridNet;
