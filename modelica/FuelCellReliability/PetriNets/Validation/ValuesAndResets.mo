within FuelCellReliability.PetriNets.Validation;
model ValuesAndResets "A queue of valued tokens, and a transition that resets two places"
  ClockedTransition arrive(nOut=2, values={10*arrive.firings, 0}) "Gives the values 10, 20, 30 and so on";
  ValuePlace queue(nIn=2, nOut=1, slots=4) "The oldest leaves first";
  Place count(nIn=2) "Arrivals since the reset, plus the reset's 7";
  ValuePlace total(nIn=1, nOut=1, startTokens=1, startValues={0.5}) "Sum of the values served";
  DelayedTransition serve(nIn=2, nOut=1, delay=1.75, values={total.value + queue.value}) "Adds a value";
  ScheduledTransition clear(nOut=2, times={4.75}) "The reset transition";
  ResetArc toNone "Empties the queue";
  ResetArc toSeven(marking=7) "Sets the count";
equation
  connect(arrive.outputs[1], queue.inputs[1]);
  connect(arrive.outputs[2], count.inputs[1]);
  connect(queue.outputs[1], serve.inputs[1]);
  connect(total.outputs[1], serve.inputs[2]);
  connect(serve.outputs[1], total.inputs[1]);
  connect(clear.outputs[1], toNone.transition);
  connect(toNone.place, queue.inputs[2]);
  connect(clear.outputs[2], toSeven.transition);
  connect(toSeven.place, count.inputs[2]);
  annotation (
    experiment(StopTime=7.5, Tolerance=1e-8),
    Documentation(info="<html>
<p>The values 10 and 20 are served at 2.75 s and 4.5 s. The reset drops 30 and 40, and 50 is served at 6.75 s.</p>
</html>"));
end ValuesAndResets;
