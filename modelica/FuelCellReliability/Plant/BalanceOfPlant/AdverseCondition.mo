within FuelCellReliability.Plant.BalanceOfPlant;
model AdverseCondition "An operating condition that speeds up the decay of the voltage"
  extends Icons.Box;
  extends Random.Stream;
  parameter Units.VoltageRate low(min=0) "Smallest decay rate";
  parameter Units.VoltageRate high(min=0) "Largest decay rate";
  parameter Units.Time damageTime(min=0) "Exposure after which the whole rate stays for good";
  Signals.BooleanInput active "The stack is in this condition"
    annotation (Placement(transformation(extent={{-115,-10},{-95,10}}),
      iconTransformation(extent={{-120,-10},{-100,10}})));
  discrete Units.VoltageRate rate(start=0, fixed=true) "Decay rate of the present episode, or 0";
  discrete Units.VoltageRate lastingRate(start=0, fixed=true) "Decay rate left by the past episodes";
  PetriNets.Place absent(nIn=1, nOut=1, startTokens=1) "No episode"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  PetriNets.Place present(nIn=1, nOut=1) "An episode" annotation (Placement(transformation(extent={{40,-10},{60,10}})));
  PetriNets.ImmediateTransition onset(nIn=1, nOut=1, condition=active) "An episode starts"
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
  PetriNets.ImmediateTransition relief(nIn=1, nOut=1, condition=not active) "It ends"
    annotation (Placement(transformation(extent={{10,35},{-10,55}})));
protected
  discrete Units.Time since(start=0, fixed=true) "Start of the latest episode";
initial equation
  assert(damageTime > 0 and 0 <= low and low <= high, "A condition needs 0 <= low <= high and a damageTime above 0.");
equation
  when present.marked then
    rate = low + (high - low)*Random.uniform(seed, streamKey, onset.firings);
    since = time;
    lastingRate = pre(lastingRate);
  elsewhen absent.marked then
    rate = 0;
    since = pre(since);
    lastingRate = pre(lastingRate) + pre(rate)*min(1, (time - pre(since))/damageTime);
  end when;
  connect(absent.outputs[1], onset.inputs[1])
    annotation (Line(points={{-40,0},{-4,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(onset.outputs[1], present.inputs[1])
    annotation (Line(points={{4,0},{40,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(present.outputs[1], relief.inputs[1])
    annotation (Line(points={{60,0},{75,0},{75,45},{4,45}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(relief.outputs[1], absent.inputs[1])
    annotation (Line(points={{-4,45},{-75,45},{-75,0},{-60,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  annotation (
    defaultComponentName="condition",
    Icon(graphics={
      Polygon(points={{-60,-55},{60,-55},{0,55}}, fillColor={255,230,128}, fillPattern=FillPattern.Solid),
      Text(extent={{-30,-50},{30,25}}, textString="!")}),
    Diagram(coordinateSystem(extent={{-130,-30},{90,70}})),
    Documentation(info="<html>
<p>Each episode draws its rate uniformly from the range. It leaves a share of that rate behind, in proportion to
its length. The lasting share is our reading of the paper, whose lives show an accelerating decay.</p>
</html>"));
end AdverseCondition;
