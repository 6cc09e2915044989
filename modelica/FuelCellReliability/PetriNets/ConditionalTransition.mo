within FuelCellReliability.PetriNets;
model ConditionalTransition "Fires at a hazard rate that depends on which places are marked"
  extends Interfaces.StochasticTransition;
  parameter Integer nPlaces(min=0) = 0 "Number of places that it depends on"
    annotation (Dialog(connectorSizing=true));
  parameter Units.Rate rate(min=0) = 1 "Hazard rate while none of them is marked";
  parameter Real factors[nPlaces](each min=0, each unit="1") = fill(1, nPlaces)
    "Each multiplies the rate while its place is marked";
  Signals.BooleanInput marked[nPlaces] "The dashed arcs: connect each to a place's marked"
    annotation (Placement(transformation(extent={{-52,-72},{-28,-48}})));
protected
  Boolean seen[nPlaces](each start=false, each fixed=true) "The inputs, kept to notice a change";
  Boolean odd(start=false, fixed=true) "Flips at each change, even in successive rounds";
  discrete Units.Rate currentRate(start=0, fixed=true) "Rate since the latest change";
  discrete Units.Time since(start=0, fixed=true) "Time of that change";
  discrete Real hazardLeft(start=0, fixed=true, unit="1") "Cumulative hazard that was still to go then";
initial equation
  assert(rate >= 0 and sum(if factors[i] < 0 then 1 else 0 for i in 1:nPlaces) == 0,
    "The rate and the factors of a transition must not be negative.");
equation
  seen = marked;
  odd = pre(odd) <> (waiting and sum(if seen[i] <> pre(seen[i]) then 1 else 0 for i in 1:nPlaces) > 0);
  when {waiting, odd, not odd} then
    hazardLeft = if pre(waiting) then max(0, pre(hazardLeft) - pre(currentRate)*(time - pre(since)))
      else hazardToFiring;
    currentRate = rate*product(if marked[i] then factors[i] else 1 for i in 1:nPlaces);
    since = time;
    dueTime = if currentRate > 0 then time + hazardLeft/currentRate else Constants.never;
  end when;
  annotation (
    defaultComponentName="transition",
    Icon(graphics={
      Rectangle(extent={{-28,-90},{28,90}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-200,-150},{200,-105}}, textString="conditional", textColor={95,95,95})}),
    Documentation(info="<html>
<p>The firing time is worked out anew at each change of the marking, so it needs no continuous state. For
any other dependence use <code>HazardTransition</code>.</p>
</html>"));
end ConditionalTransition;
