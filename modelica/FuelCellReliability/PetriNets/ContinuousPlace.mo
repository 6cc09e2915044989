within FuelCellReliability.PetriNets;
model ContinuousPlace "Holds a real amount"
  extends Interfaces.PlaceArcs;
  parameter Real startMarking = 0 "Amount at the start";
  parameter Real minimum = 0 "Amount that no transition may take";
  parameter Real capacity = 1e60 "Largest amount";
  parameter Real nominal(min=0) = 1 "Order of magnitude of the amount";
  Signals.RealOutput marking "The amount"
    annotation (Placement(transformation(origin={0,-100}, extent={{-12,-12},{12,12}}, rotation=-90)));
protected
  parameter Real layer = 1e-6*nominal "Distance from a limit within which flows are throttled";
  parameter Real slack = 2*layer "Amounts that differ by less count as equal";
  // One state for each limit, so that the solver resolves both layers however large the limits are.
  Real content(start=startMarking - minimum, fixed=true, nominal=1e-3*nominal) "Amount above the minimum";
  Real room(start=capacity - startMarking, fixed=true, nominal=1e-3*nominal) "Amount below the capacity";
  Boolean empty(start=false, fixed=true) "At the minimum";
  Boolean full(start=false, fixed=true) "At the capacity";
  Boolean odd(start=false, fixed=true) "Flips at each discrete firing, even in successive rounds";
  Real ramp[nOut] "From 0 to 1 while the amount passes the weight of a test or inhibitor arc";
  Real netFlow "Flows in less flows out";
  Real jumped[nIn + 1] "Amount after this round's firings and the resets so far";
equation
  assert(nominal > 0 and capacity - minimum > 10*layer,
    "A continuous place needs a capacity above its minimum, and a positive nominal of the size of its amounts.");
  assert(startMarking >= minimum and startMarking <= capacity,
    "A continuous place must start between its minimum and its capacity.");
  netFlow = sum(inputs[i].weight*inputs[i].speed for i in 1:nIn)
    - sum(outputs[i].weight*outputs[i].speed for i in 1:nOut);
  der(content) = netFlow;
  der(room) = -netFlow;
  empty = content < (if pre(empty) then 2 else 1)*layer;
  full = room < (if pre(full) then 2 else 1)*layer;
  marking = if empty then minimum elseif full then capacity else minimum + content;
  odd = pre(odd) <> (sum(if inputs[i].fire then 1 else 0 for i in 1:nIn)
    + sum(if outputs[i].fire then 1 else 0 for i in 1:nOut) > 0);
  jumped[1] = minimum + content + sum(if inputs[i].fire then inputs[i].weight else 0 for i in 1:nIn)
    - sum(if outputs[i].fire then outputs[i].weight else 0 for i in 1:nOut);
  when {odd, not odd} then
    reinit(content, jumped[nIn + 1] - minimum);
    reinit(room, capacity - jumped[nIn + 1]);
  end when;
  for i in 1:nIn loop
    assert(noEvent(if inputs[i].kind == Interfaces.ArcKind.Reset
      then inputs[i].weight >= minimum and inputs[i].weight <= capacity else inputs[i].weight >= -layer),
      "A weight must not be negative, and a reset must lie between the place's minimum and its capacity.");
    jumped[i + 1] = if inputs[i].kind == Interfaces.ArcKind.Reset and inputs[i].fire then inputs[i].weight
      else jumped[i];
    inputs[i].available = if inputs[i].kind <> Interfaces.ArcKind.Tokens then true
      else marking + inputs[i].weight <= capacity + slack;
    inputs[i].granted = if inputs[i].kind <> Interfaces.ArcKind.Tokens or not inputs[i].due then true
      else marking + sum(if inputs[j].kind == Interfaces.ArcKind.Tokens and inputs[j].due
        and (inputs[j].priority < inputs[i].priority or inputs[j].priority == inputs[i].priority and j <= i)
        then inputs[j].weight else 0 for j in 1:nIn) <= capacity + slack;
    inputs[i].outbid = if inputs[i].kind <> Interfaces.ArcKind.Tokens or inputs[i].granted then false
      else marking + inputs[i].weight + sum(if inputs[j].kind == Interfaces.ArcKind.Tokens and inputs[j].fire
        then inputs[j].weight else 0 for j in 1:nIn) > capacity + slack;
    inputs[i].throttle = if full and noEvent(inputs[i].weight > 0) then Interfaces.easeOff(room/layer) else 1;
  end for;
  for i in 1:nOut loop
    assert(noEvent(outputs[i].weight >= -layer or outputs[i].kind == Interfaces.ArcKind.AtLeast
      or outputs[i].kind == Interfaces.ArcKind.MoreThan), "The weight of an arc must not be negative.");
    outputs[i].available = if outputs[i].kind == Interfaces.ArcKind.Flow then true
      elseif outputs[i].kind == Interfaces.ArcKind.AtLeast then marking >= outputs[i].weight - slack
      elseif outputs[i].kind == Interfaces.ArcKind.MoreThan then marking > outputs[i].weight + slack
      else marking - outputs[i].weight >= minimum - slack;
    outputs[i].granted = if outputs[i].kind <> Interfaces.ArcKind.Tokens or not outputs[i].due then true
      else marking - sum(if outputs[j].kind == Interfaces.ArcKind.Tokens and outputs[j].due
        and (outputs[j].priority < outputs[i].priority or outputs[j].priority == outputs[i].priority and j <= i)
        then outputs[j].weight else 0 for j in 1:nOut) >= minimum - slack;
    outputs[i].outbid = if outputs[i].kind <> Interfaces.ArcKind.Tokens or outputs[i].granted then false
      else marking - outputs[i].weight - sum(if outputs[j].fire then outputs[j].weight else 0 for j in 1:nOut)
        < minimum - slack;
    ramp[i] = if outputs[i].kind == Interfaces.ArcKind.Flow or outputs[i].kind == Interfaces.ArcKind.Tokens then 0
      else (marking - outputs[i].weight)/(1e-5*max(nominal, abs(outputs[i].weight)))
        + (if outputs[i].kind == Interfaces.ArcKind.AtLeast then 1 else 0);
    // The events at both ends keep the solver from stepping over the ramp, and a kink would make it crawl.
    outputs[i].throttle = if outputs[i].kind == Interfaces.ArcKind.Flow
      then (if empty and noEvent(outputs[i].weight > 0) then Interfaces.easeOff(content/layer) else 1)
      elseif ramp[i] <= 0 then 0 elseif ramp[i] >= 1 then 1 else ramp[i]^2*(3 - 2*ramp[i]);
    outputs[i].value = 0;
  end for;
  annotation (
    defaultComponentName="place",
    Icon(graphics={
      Ellipse(extent={{-72,-72},{72,72}}),
      Text(extent={{-55,-35},{55,35}}, textString="%startMarking")}),
    Documentation(info="<html>
<p>Continuous transitions change the amount smoothly, and discrete ones in jumps.</p>
<p>In a thin layer at the minimum the place throttles all flows out by one factor, until they equal the flows
in; likewise at the capacity. Rivals therefore share a flow in proportion to their maximum speeds, and no net
forms an algebraic loop. The price is an error of up to 2e-6 <code>nominal</code> in each place.</p>
</html>"));
end ContinuousPlace;
