within FuelCellReliability.PetriNets;
model Place "Holds a whole number of tokens"
  parameter Integer nIn(min=0) = 0 "Number of arcs into the place" annotation (Dialog(connectorSizing=true));
  parameter Integer nOut(min=0) = 0 "Number of arcs out of the place" annotation (Dialog(connectorSizing=true));
  parameter Integer startTokens(min=0) = 0 "Tokens at the start";
  Interfaces.PlaceIn inputs[nIn] "Arcs from transitions";
  Interfaces.PlaceOut outputs[nOut] "Arcs to transitions";
  Signals.RealOutput marking "Number of tokens, as a signal for the physics";
  Signals.BooleanOutput marked "Whether the place holds a token";
  Integer tokens "Number of tokens";
protected
  Integer next(start=startTokens, fixed=true) "Tokens after this round of firings";
  Integer arrived[nIn + 1] "Running total over the arcs in";
  Integer left[nOut + 1] "Running total over the arcs out";
  Integer claimed[nOut];
equation
  // Everything outside sees the last round's tokens, so no net or feedback can form an algebraic loop.
  tokens = pre(next);
  next = tokens + arrived[nIn + 1] - left[nOut + 1];
  arrived[1] = 0;
  left[1] = 0;
  marking = tokens;
  marked = tokens > 0;
  for i in 1:nIn loop
    arrived[i + 1] = arrived[i] + (if inputs[i].fire then inputs[i].weight else 0);
  end for;
  for i in 1:nOut loop
    outputs[i].tokens = tokens;
    claimed[i] = if outputs[i].due then outputs[i].weight else 0;
    outputs[i].granted = tokens >= sum(
      if outputs[j].priority < outputs[i].priority or outputs[j].priority == outputs[i].priority and j <= i
      then claimed[j] else 0 for j in 1:nOut);
    left[i + 1] = left[i] + (if outputs[i].fire then outputs[i].weight else 0);
  end for;
  annotation (
    Documentation(info="<html>
<p>The place settles conflicts: it grants an arc if its tokens cover that arc and all due arcs that rank
before it.</p>
</html>"));
end Place;
