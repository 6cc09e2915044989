within FuelCellReliability.PetriNets.Interfaces;
partial model LimitedPlace "Base of a discrete place with a minimum and a capacity"
  extends DiscretePlace;
  parameter Integer minimum(min=0) = 0 "Tokens that no transition may take";
  parameter Integer capacity(min=0) = 1000000000 "Most tokens that the place holds";
protected
  Integer inputLots[nIn] "Among arcs of equal priority the lower lot wins";
equation
  assert(tokens >= minimum and tokens <= capacity,
    "The start and the resets of a place must lie between its minimum and its capacity.");
  spare = tokens - minimum;
  for i in 1:nIn loop
    inputs[i].available = inputs[i].kind == ArcKind.Reset or tokens + given[i] <= capacity;
    inputs[i].granted = nIn == 1 or inputs[i].kind == ArcKind.Reset or capacity - tokens >= sum(
      if inputs[j].kind == ArcKind.Tokens and inputs[j].due and (inputs[j].priority < inputs[i].priority
        or inputs[j].priority == inputs[i].priority and inputLots[j] <= inputLots[i])
      then given[j] else 0 for j in 1:nIn);
    inputs[i].outbid = inputs[i].due and not inputs[i].granted and capacity - tokens
      - sum(if inputs[j].kind == ArcKind.Tokens and inputs[j].fire then given[j] else 0 for j in 1:nIn) < given[i];
  end for;
  for i in 1:nOut loop
    outputs[i].value = 0;
  end for;
  annotation (
    Documentation(info="<html>
<p>Transitions compete for the free room as they do for tokens.</p>
</html>"));
end LimitedPlace;
