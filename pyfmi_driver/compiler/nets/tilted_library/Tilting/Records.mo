within FuelCellReliability.Tilting;
partial model Records "What a tilted transition shows to the sampler"
  parameter Real tilt[depths] = {1, 1, 1, 1, 1, 1} "Multiplies the hazard at each depth";
  Real expiries[depths] "Delays that have run out";
  Real exposure[depths] "Cumulative hazard so far, without the tilt";
  discrete Units.Time latest(start=-Constants.never, fixed=true) "Time of the latest firing";
protected
  outer Integer rareDepth "Tells how many tokens are out of place, in busy or in quiet places";
  Integer depth(start=1, fixed=true) "The depth at the latest update";
  discrete Real factor(start=1, fixed=true) "The tilt at that depth";
  discrete Real earlierExpiries[depths](each start=0, each fixed=true) "Up to the latest update";
  discrete Real earlierExposure[depths](each start=0, each fixed=true) "Likewise";
  Boolean odd(start=false, fixed=true) "Flips at each update, even in successive rounds";
end Records;
