model Curves "Four kinds of variable whose means are known at every time"
  parameter Integer seed = 1;
  parameter Integer batch = 0 "Sweep points share their seeds, so this makes them independent";
  FuelCellReliability.Plant.KOutOfN plant(n=3, k=2, crews=1, meanTimeToFailure=1000*3600, meanTimeToRepair=50*3600,
    seed=div(seed, 2000)*1000 + batch);
  output Boolean working = plant.working;
  output Integer units = plant.good.tokens;
  output Real power(unit="W") = if working then 2000 else 0;
  output Real downtime(unit="s", start=0, fixed=true);
equation
  der(downtime) = if working then 0 else 1;
end Curves;
