within FuelCellReliability.PetriNets;
model ValuePlace "A place whose tokens each carry a value"
  extends Interfaces.DiscretePlace(oneAtATime=true);
  parameter Integer slots(min=1) = 1 "Most tokens that the place will ever hold";
  parameter Real startValues[slots] = fill(0, slots) "Values of the tokens at the start, the oldest first";
  Signals.RealOutput value "Value of the oldest token, or 0 if there is none"
    annotation (Placement(transformation(origin={-60,-80}, extent={{-12,-12},{12,12}}, rotation=-90)));
protected
  discrete Real queue[slots](start=startValues, each fixed=true) "Values after this round, the oldest first";
  Integer left "Tokens that leave in this round";
  Integer filled[nIn + 1] "Slots in use after each arc in";
  Boolean odd(start=false, fixed=true) "Flips at each firing, even in successive rounds";
equation
  assert(tokens <= slots, "A place holds more valued tokens than it has slots. Raise its parameter slots.");
  spare = tokens;
  value = if marked then pre(queue[1]) else 0;
  left = sum(if outputs[i].fire then taken[i] else 0 for i in 1:nOut);
  filled[1] = tokens - left;
  odd = pre(odd) <> (left + sum(if inputs[i].fire then 1 else 0 for i in 1:nIn) > 0);
  for k in 1:slots loop
    when {odd, not odd} then
      queue[k] = if resetTo[nIn + 1] >= 0 then sum(
          if inputs[i].kind == Interfaces.ArcKind.Reset and inputs[i].fire and sum(
            if j > i and inputs[j].kind == Interfaces.ArcKind.Reset and inputs[j].fire then 1 else 0
            for j in 1:nIn) == 0 then inputs[i].value else 0 for i in 1:nIn)
        elseif k <= filled[1] then sum(if j == k + left then pre(queue[j]) else 0 for j in 1:slots)
        else sum(if k > filled[i] and k <= filled[i + 1] then inputs[i].value else 0 for i in 1:nIn);
    end when;
  end for;
  for i in 1:nIn loop
    filled[i + 1] = filled[i] + (if inputs[i].fire then given[i] else 0);
    inputs[i].available = true;
    inputs[i].granted = true;
    inputs[i].outbid = false;
  end for;
  for i in 1:nOut loop
    lots[i] = i;
    outputs[i].value = value;
  end for;
  annotation (
    defaultComponentName="place",
    Icon(graphics={Text(extent={{-55,-72},{55,-32}}, textString="value", textColor={95,95,95})}),
    Documentation(info="<html>
<p>Tokens leave in the order in which they came, for one transition a round. A transition may read
<code>value</code> in its <code>condition</code>, and sets the values of the tokens that it gives with
<code>values</code>.</p>
</html>"));
end ValuePlace;
