within FuelCellReliability.PetriNets;
model HazardTransition "Fires at a hazard rate that follows any variable"
  extends Interfaces.Transition;
  extends Random.Stream;
  parameter Boolean resume = false "After an interruption, true keeps the age and false starts it anew";
  Units.Rate rate = 1 "Hazard rate: any expression, which may use age" annotation (Dialog);
  Units.Time age "Time for which the transition has been enabled";
protected
  Boolean waiting(start=false, fixed=true) "The hazard is adding up";
  Integer draws(start=0, fixed=true) "Numbers drawn so far";
  discrete Real hazardToFiring(start=1, fixed=true, unit="1") "Cumulative hazard at which it fires";
  Real hazard(start=0, fixed=true, unit="1") "Cumulative hazard since it was last enabled";
  discrete Units.Time since(start=0, fixed=true) "When it was last enabled";
  discrete Units.Time earlierAge(start=0, fixed=true) "Age at that time";
equation
  assert(noEvent(not waiting or rate >= 0), "The rate of a transition must not be negative.");
  waiting = enabled and not pre(settled);
  due = waiting and hazard >= hazardToFiring;
  der(hazard) = if waiting then rate else 0;
  age = pre(earlierAge) + (if pre(waiting) then time - pre(since) else 0);
  when waiting then
    draws = pre(draws) + 1;
    hazardToFiring = -log(Random.uniform(seed, streamKey, draws));
    since = time;
  end when;
  when not waiting then
    earlierAge = if resume and not pre(fire) then pre(earlierAge) + time - pre(since) else 0;
    reinit(hazard, 0);
  end when;
  annotation (
    defaultComponentName="transition",
    Icon(graphics={
      Rectangle(extent={{-28,-90},{28,90}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-200,-150},{200,-105}}, textString="hazard", textColor={95,95,95})}),
    Documentation(info="<html>
<p>The solver integrates the rate, and the transition fires when the integral reaches a number that is
exponential with mean 1. No time step enters the result.</p>
</html>"));
end HazardTransition;
