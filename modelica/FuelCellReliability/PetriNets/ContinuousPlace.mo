within FuelCellReliability.PetriNets;
model ContinuousPlace "Holds a real amount"
  extends Interfaces.PlaceArcs;
  parameter Real startMarking = 0 "Amount at the start";
  parameter Real minimum = 0 "Amount that no transition may take";
  parameter Real capacity = 1e60 "Largest amount";
  parameter Real nominal(min=0) = 1 "Order of magnitude of the amount";
  Signals.RealOutput marking "The amount";
protected
  constant Real resolution = 1e-6 "Relative width of the layer at a limit in which flows are throttled";
  parameter Real lowLayer = resolution*max(nominal, abs(minimum)) "That layer at the minimum";
  parameter Real highLayer = resolution*max(nominal, abs(capacity)) "That layer at the capacity";
  parameter Real slack = 1e-9*nominal "Amounts that differ by less count as equal";
  Real content(start=startMarking, fixed=true, nominal=nominal) "The amount, with what is in the layers";
  Boolean empty(start=false, fixed=true) "At the minimum";
  Boolean full(start=false, fixed=true) "At the capacity";
  Boolean odd(start=false, fixed=true) "Flips at each discrete firing, even in successive rounds";
  Real jumped[nIn + 1] "Content after this round's firings and the resets so far";
equation
  assert(nominal > 0 and capacity - minimum > 4*(lowLayer + highLayer),
    "A continuous place needs a capacity above its minimum, and a positive nominal of the size of its amounts.");
  assert(startMarking >= minimum and startMarking <= capacity,
    "A continuous place must start between its minimum and its capacity.");
  der(content) = sum(inputs[i].weight*inputs[i].speed for i in 1:nIn)
    - sum(outputs[i].weight*outputs[i].speed for i in 1:nOut);
  empty = content < minimum + (if pre(empty) then 2 else 1)*lowLayer;
  full = content > capacity - (if pre(full) then 2 else 1)*highLayer;
  marking = if empty then minimum elseif full then capacity else content;
  odd = pre(odd) <> (sum(if inputs[i].fire then 1 else 0 for i in 1:nIn)
    + sum(if outputs[i].fire then 1 else 0 for i in 1:nOut) > 0);
  jumped[1] = content + sum(if inputs[i].fire then inputs[i].weight else 0 for i in 1:nIn)
    - sum(if outputs[i].fire then outputs[i].weight else 0 for i in 1:nOut);
  when {odd, not odd} then
    reinit(content, max(minimum, min(capacity, jumped[nIn + 1])));
  end when;
  for i in 1:nIn loop
    assert(noEvent(if inputs[i].kind == Interfaces.ArcKind.Reset
      then inputs[i].weight >= minimum and inputs[i].weight <= capacity else inputs[i].weight >= -lowLayer),
      "A weight must not be negative, and a reset must lie between the place's minimum and its capacity.");
    jumped[i + 1] = if inputs[i].kind == Interfaces.ArcKind.Reset and inputs[i].fire then inputs[i].weight
      else jumped[i];
    inputs[i].available = if inputs[i].kind <> Interfaces.ArcKind.Tokens then true
      else marking + inputs[i].weight <= capacity + slack;
    inputs[i].granted = if inputs[i].kind <> Interfaces.ArcKind.Tokens or not inputs[i].due then true
      else marking + sum(if inputs[j].kind == Interfaces.ArcKind.Tokens and inputs[j].due
        and (inputs[j].priority < inputs[i].priority or inputs[j].priority == inputs[i].priority and j <= i)
        then inputs[j].weight else 0 for j in 1:nIn) <= capacity + slack;
    inputs[i].throttle = if full and noEvent(inputs[i].weight > 0) then min(1, (capacity - content)/highLayer)
      else 1;
  end for;
  for i in 1:nOut loop
    assert(noEvent(outputs[i].weight >= -lowLayer or outputs[i].kind == Interfaces.ArcKind.AtLeast
      or outputs[i].kind == Interfaces.ArcKind.MoreThan), "The weight of an arc must not be negative.");
    outputs[i].available = if outputs[i].kind == Interfaces.ArcKind.Flow then true
      elseif outputs[i].kind == Interfaces.ArcKind.AtLeast then marking >= outputs[i].weight - slack
      elseif outputs[i].kind == Interfaces.ArcKind.MoreThan then marking > outputs[i].weight + slack
      else marking - outputs[i].weight >= minimum - slack;
    outputs[i].granted = if outputs[i].kind <> Interfaces.ArcKind.Tokens or not outputs[i].due then true
      else marking - sum(if outputs[j].kind == Interfaces.ArcKind.Tokens and outputs[j].due
        and (outputs[j].priority < outputs[i].priority or outputs[j].priority == outputs[i].priority and j <= i)
        then outputs[j].weight else 0 for j in 1:nOut) >= minimum - slack;
    outputs[i].throttle = if outputs[i].kind == Interfaces.ArcKind.Flow
      then (if empty and noEvent(outputs[i].weight > 0) then min(1, (content - minimum)/lowLayer) else 1)
      else max(0, min(1, (marking - outputs[i].weight)/(resolution*max(nominal, abs(outputs[i].weight)))
        + (if outputs[i].kind == Interfaces.ArcKind.AtLeast then 1 else 0)));
    outputs[i].value = 0;
  end for;
  annotation (
    Documentation(info="<html>
<p>Continuous transitions change the amount smoothly, and discrete ones in jumps.</p>
<p>In a thin layer at the minimum the place throttles all flows out by one factor, until they equal the flows
in; likewise at the capacity. Rivals therefore share a flow in proportion to their maximum speeds, and no net
forms an algebraic loop. The price is an error of up to 2e-6 <code>nominal</code> in each place.</p>
</html>"));
end ContinuousPlace;
