within FuelCellReliability.PetriNets.Interfaces;
partial model Transition "Base of a discrete transition"
  extends TransitionArcs;
  Real values[nOut] = fill(sum(inputs[i].value for i in 1:min(nIn, 1)), nOut)
    "Value of the tokens given along each output arc; by default that of the first input"
    annotation (Dialog(group="Arcs"));
  Integer firings(start=0, fixed=true) "Number of firings so far";
protected
  Boolean due "Enabled, and any delay is over";
  Boolean fire(start=false, fixed=true) "Fires in this round";
  Boolean settled(start=false, fixed=true) "It fires in this round, or rivals take what it needs";
  Integer roundsRefused(start=0, fixed=true) "Successive rounds in which it was due and had to wait";
equation
  fire = due and granted;
  firings = pre(firings) + (if fire then 1 else 0);
  settled = fire or sum(if inputs[i].outbid then 1 else 0 for i in 1:nIn)
    + sum(if outputs[i].outbid then 1 else 0 for i in 1:nOut) > 0;
  // With "not granted" a compiler sees that it stays zero where there are no rivals, and drops it.
  roundsRefused = if not granted and due and not settled then pre(roundsRefused) + 1 else 0;
  assert(roundsRefused < 5000,
    "Transitions that share several places block each other. Give them different priorities.");
  for i in 1:nIn loop
    inputs[i].kind = ArcKind.Tokens;
    inputs[i].priority = priority;
    inputs[i].due = due;
    inputs[i].fire = fire;
    inputs[i].speed = 0;
  end for;
  for i in 1:nOut loop
    outputs[i].kind = ArcKind.Tokens;
    outputs[i].priority = priority;
    outputs[i].due = due;
    outputs[i].fire = fire;
    outputs[i].speed = 0;
    outputs[i].value = values[i];
  end for;
  annotation (
    Documentation(info="<html>
<p>A transition extends this and defines <code>due</code>. One round of firings is one event iteration.</p>
</html>"));
end Transition;
