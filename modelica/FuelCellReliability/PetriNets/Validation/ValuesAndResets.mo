within FuelCellReliability.PetriNets.Validation;
model ValuesAndResets "A queue of valued tokens, and a transition that resets two places"
  extends Icons.Example;
  ClockedTransition arrive(nOut=2, values={10*arrive.firings, 0}) "Gives the values 10, 20, 30 and so on"
    annotation (Placement(transformation(extent={{-70,-10},{-50,10}})));
  ValuePlace queue(nIn=2, nOut=1, slots=4) "The oldest leaves first"
    annotation (Placement(transformation(extent={{-10,20},{10,40}})));
  Place count(nIn=2) "Arrivals since the reset, plus the reset's 7"
    annotation (Placement(transformation(extent={{-10,-40},{10,-20}})));
  ValuePlace total(nIn=1, nOut=1, startTokens=1, startValues={0.5}) "Sum of the values served"
    annotation (Placement(transformation(extent={{80,-30},{60,-10}})));
  DelayedTransition serve(nIn=2, nOut=1, delay=1.75, values={total.value + queue.value}) "Adds a value"
    annotation (Placement(transformation(extent={{60,20},{80,40}})));
  ScheduledTransition clear(nOut=2, times={4.75}) "The reset transition"
    annotation (Placement(transformation(extent={{-130,-10},{-110,10}})));
  ResetArc toNone "Empties the queue" annotation (Placement(transformation(extent={{-70,40},{-50,60}})));
  ResetArc toSeven(marking=7) "Sets the count" annotation (Placement(transformation(extent={{-70,-60},{-50,-40}})));
equation
  connect(arrive.outputs[1], queue.inputs[1])
    annotation (Line(points={{-56,0},{-10,30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(arrive.outputs[2], count.inputs[1])
    annotation (Line(points={{-56,0},{-10,-30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(queue.outputs[1], serve.inputs[1])
    annotation (Line(points={{10,30},{66,30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(total.outputs[1], serve.inputs[2])
    annotation (Line(points={{60,-20},{45,-20},{45,15},{66,30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(serve.outputs[1], total.inputs[1])
    annotation (Line(points={{74,30},{95,30},{95,-20},{80,-20}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(clear.outputs[1], toNone.transition) annotation (Line(points={{-116,0},{-70,50}}));
  connect(toNone.place, queue.inputs[2]) annotation (Line(points={{-50,50},{-10,30}}));
  connect(clear.outputs[2], toSeven.transition) annotation (Line(points={{-116,0},{-70,-50}}));
  connect(toSeven.place, count.inputs[2]) annotation (Line(points={{-50,-50},{-10,-30}}));
  annotation (
    Diagram(coordinateSystem(extent={{-150,-80},{110,80}})),
    experiment(StopTime=7.5, Tolerance=1e-8),
    Documentation(info="<html>
<p>The values 10 and 20 are served at 2.75 s and 4.5 s. The reset drops 30 and 40, and 50 is served at 6.75 s.</p>
</html>"));
end ValuesAndResets;
