within FuelCellReliability.Plant.Interfaces;
partial model PeriodicTask "Base of a task that is done at regular times"
  extends Icons.Box;
  parameter Units.Time interval(min=0) "From one start to the next";
  parameter Units.Time duration(min=0) = 0 "Time that the task takes";
  PetriNets.Place busy(nIn=1, nOut=1) "The task is under way"
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
  PetriNets.ClockedTransition begin(nOut=1, period=interval) "It starts"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  PetriNets.DelayedTransition finish(nIn=1, delay=duration) "It ends"
    annotation (Placement(transformation(extent={{40,-10},{60,10}})));
initial equation
  assert(duration < interval, "A periodic task must take less time than its interval.");
equation
  connect(begin.outputs[1], busy.inputs[1])
    annotation (Line(points={{-46,0},{-10,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(busy.outputs[1], finish.inputs[1])
    annotation (Line(points={{10,0},{46,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  annotation (
    Icon(graphics={
      Ellipse(extent={{-55,-35},{55,75}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Line(points={{0,60},{0,20},{30,5}})}),
    Diagram(coordinateSystem(extent={{-80,-30},{80,30}})),
    Documentation(info="<html>
<p>The first start is after one interval. With no duration, <code>busy</code> is marked for one round of firings,
which immediate transitions and when-clauses see.</p>
</html>"));
end PeriodicTask;
