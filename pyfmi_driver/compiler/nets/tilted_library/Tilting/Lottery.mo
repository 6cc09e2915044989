within FuelCellReliability.Tilting;
block Lottery "Puts rival arcs in a random order, by a race whose rates are tilted until the first arrives"
  extends Random.Stream;
  parameter Integer n(min=0) = 2 "Number of arcs";
  parameter Real probabilities[n](each min=0) = fill(1, n) "Chance of each arc; only the ratios count";
  parameter Real tilt[n, depths] = fill(1, n, depths) "Multiplies the rate of each arc at each depth";
  Signals.BooleanInput due[n] "The arcs that want to fire";
  Signals.IntegerOutput lots[n] "Position of each arc in the order";
  discrete Real expiries[n, depths](each start=0, each fixed=true) "Races won";
  discrete Real exposure[n, depths](each start=0, each fixed=true) "Cumulative hazard so far, without the tilt";
  discrete Units.Time latest[n](each start=-Constants.never, each fixed=true) "Time of the latest race won";
protected
  outer Integer rareDepth "Tells how many tokens are out of place, in busy or in quiet places";
  Integer contests(start=0, fixed=true) "Rounds so far with several arcs due";
  Boolean odd(start=false, fixed=true) "Flips at each contest, even in successive rounds";
  discrete Real factor[n](each start=1, each fixed=true) "The tilt in this race";
  discrete Real arrival[n](each start=0, each fixed=true) "When each would arrive under the tilt";
  discrete Real first(start=0, fixed=true) "When the first due arc arrives";
  discrete Real keys[n](each start=0, each fixed=true) "The lowest wins";
equation
  contests = pre(contests) + (if sum(if due[i] then 1 else 0 for i in 1:n) > 1 then 1 else 0);
  odd = pre(odd) <> (contests > pre(contests));
  when {odd, not odd} then
    first = min(if due[i] then arrival[i] else 1e300 for i in 1:n);
  end when;
  for i in 1:n loop
    assert(probabilities[i] >= 0, "The probability of an arc must not be negative.");
    when {odd, not odd} then
      factor[i] = if due[i] then sum(if d == rareDepth then tilt[i, d] else 0 for d in 1:depths) else 1;
      arrival[i] = if probabilities[i] > 0
        then -log(Random.uniform(seed, streamKey, n*(contests - 1) + i))/(factor[i]*probabilities[i]) else 1e300;
      keys[i] = if due[i] and probabilities[i] > 0 then first + (arrival[i] - first)*factor[i] else arrival[i];
      latest[i] = if due[i] and arrival[i] <= first then time else pre(latest[i]);
      for d in 1:depths loop
        exposure[i, d] = pre(exposure[i, d]) + (if d == rareDepth and due[i] then probabilities[i]*first else 0);
        expiries[i, d] = pre(expiries[i, d])
          + (if d == rareDepth and due[i] and probabilities[i] > 0 and arrival[i] <= first then 1 else 0);
      end for;
    end when;
    lots[i] = sum(if keys[j] < keys[i] or j <= i and keys[j] <= keys[i] then 1 else 0 for j in 1:n);
  end for;
end Lottery;
