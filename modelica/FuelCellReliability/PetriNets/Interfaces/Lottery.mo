within FuelCellReliability.PetriNets.Interfaces;
block Lottery "Puts rival arcs in a random order"
  extends Icons.Box;
  extends Random.Stream;
  parameter Integer n(min=0) = 2 "Number of arcs";
  parameter Real probabilities[n](each min=0) = fill(1, n) "Chance of each arc; only the ratios count";
  Signals.BooleanInput due[n] "The arcs that want to fire"
    annotation (Placement(transformation(extent={{-120,-10},{-100,10}})));
  Signals.IntegerOutput lots[n] "Position of each arc in the order"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
protected
  Integer contests(start=0, fixed=true) "Rounds so far with several arcs due";
  Boolean odd(start=false, fixed=true) "Flips at each contest, even in successive rounds";
  discrete Real keys[n](each start=0, each fixed=true) "The lowest wins";
equation
  contests = pre(contests) + (if sum(if due[i] then 1 else 0 for i in 1:n) > 1 then 1 else 0);
  odd = pre(odd) <> (contests > pre(contests));
  for i in 1:n loop
    assert(probabilities[i] >= 0, "The probability of an arc must not be negative.");
    when {odd, not odd} then
      keys[i] = if probabilities[i] > 0
        then -log(Random.uniform(seed, streamKey, n*(contests - 1) + i))/probabilities[i] else 1e300;
    end when;
    lots[i] = sum(if keys[j] < keys[i] or j <= i and keys[j] <= keys[i] then 1 else 0 for j in 1:n);
  end for;
  annotation (
    Icon(graphics={Text(extent={{-70,-35},{70,35}}, textString="1 3 2")}),
    Documentation(info="<html>
<p>The arcs run a race of exponential times. Among any of them, each is first in proportion to its probability.</p>
</html>"));
end Lottery;
