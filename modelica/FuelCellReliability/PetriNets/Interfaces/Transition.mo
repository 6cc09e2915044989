within FuelCellReliability.PetriNets.Interfaces;
partial model Transition "Arcs, enabling and firing, common to all transitions"
  parameter Integer nIn(min=0) = 0 "Number of input arcs" annotation (Dialog(connectorSizing=true));
  parameter Integer nOut(min=0) = 0 "Number of output arcs" annotation (Dialog(connectorSizing=true));
  parameter Integer inputWeights[nIn](each min=0) = fill(1, nIn) "Tokens taken along each input arc";
  parameter Integer outputWeights[nOut](each min=0) = fill(1, nOut) "Tokens given along each output arc";
  parameter Integer priority = 1 "In a conflict the lower number fires";
  Boolean condition = true "The transition is enabled only while this holds" annotation (Dialog);
  TransitionIn inputs[nIn] "Arcs from places";
  TransitionOut outputs[nOut] "Arcs to places";
  Integer firings(start=0, fixed=true) "Number of firings so far";
protected
  Boolean enabled "The condition holds and the tokens are there";
  Boolean due "Enabled, and any delay is over";
  Boolean fire(start=false, fixed=true) "Fires in this round";
  Integer lacking[nIn];
  Integer refused[nIn];
  Integer roundsRefused(start=0, fixed=true);
equation
  enabled = condition and sum(lacking) == 0 and not initial();
  fire = due and sum(refused) == 0;
  firings = pre(firings) + (if fire then 1 else 0);
  roundsRefused = if due and not fire then pre(roundsRefused) + 1 else 0;
  assert(roundsRefused < 5000,
    "Transitions that share several places block each other. Give them different priorities.");
  for i in 1:nIn loop
    lacking[i] = if inputs[i].tokens >= inputWeights[i] then 0 else 1;
    refused[i] = if inputs[i].granted then 0 else 1;
    inputs[i].weight = inputWeights[i];
    inputs[i].priority = priority;
    inputs[i].due = due;
    inputs[i].fire = fire;
  end for;
  for i in 1:nOut loop
    outputs[i].weight = outputWeights[i];
    outputs[i].fire = fire;
  end for;
  annotation (
    Documentation(info="<html>
<p>A transition extends this and defines <code>due</code>. One round of firings is one event iteration.</p>
</html>"));
end Transition;
