within FuelCellReliability.Plant.Interfaces;
partial model OnOffUnit "Base of a unit that is switched on and off until it sticks for good"
  extends Icons.Box;
  extends Icons.Die;
  parameter Integer seed "The model's seed: enter seed" annotation (choices(choice=seed "The model's seed"));
  parameter Units.Rate failureRate(min=0) "Rate of sticking, in either position";
  parameter Units.Fraction stuckOnShare = 0.5 "Share of the failures that leave it on";
  Signals.BooleanInput command "The unit is told to be on"
    annotation (Placement(transformation(extent={{-150,-10},{-130,10}}),
      iconTransformation(extent={{-120,-10},{-100,10}})));
  Signals.RealOutput on(unit="1") "1 while it is on, and otherwise 0"
    annotation (Placement(transformation(extent={{120,-10},{140,10}}),
      iconTransformation(extent={{100,-10},{120,10}})));
  PetriNets.Place working(nOut=1, startTokens=1) "Obeys the command"
    annotation (Placement(transformation(extent={{-105,-10},{-85,10}})));
  PetriNets.ChoicePlace failed(nIn=1, nOut=2, probabilities={stuckOnShare, 1 - stuckOnShare}, seed=seed)
    "Chooses the failure mode" annotation (Placement(transformation(extent={{-15,-10},{5,10}})));
  PetriNets.Place stuckOn(nIn=1) "On for good" annotation (Placement(transformation(extent={{80,20},{100,40}})));
  PetriNets.Place stuckOff(nIn=1) "Off for good" annotation (Placement(transformation(extent={{80,-40},{100,-20}})));
  PetriNets.ImmediateTransition stickOn(nIn=1, nOut=1) "Sticks on"
    annotation (Placement(transformation(extent={{35,20},{55,40}})));
  PetriNets.ImmediateTransition stickOff(nIn=1, nOut=1) "Sticks off"
    annotation (Placement(transformation(extent={{35,-40},{55,-20}})));
equation
  on = if stuckOn.marked or command and not stuckOff.marked then 1 else 0;
  connect(failed.outputs[1], stickOn.inputs[1])
    annotation (Line(points={{5,0},{41,30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(failed.outputs[2], stickOff.inputs[1])
    annotation (Line(points={{5,0},{41,-30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(stickOn.outputs[1], stuckOn.inputs[1])
    annotation (Line(points={{49,30},{80,30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(stickOff.outputs[1], stuckOff.inputs[1])
    annotation (Line(points={{49,-30},{80,-30}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  annotation (
    Icon(graphics={
      Line(points={{-90,0},{-40,0},{35,40}}),
      Line(points={{40,0},{90,0}}),
      Ellipse(extent={{-47,-7},{-33,7}}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{33,-7},{47,7}}, fillPattern=FillPattern.Solid)}),
    Diagram(coordinateSystem(extent={{-170,-60},{160,60}})),
    Documentation(info="<html>
<p>A unit extends this with a transition from <code>working</code> to <code>failed</code>.</p>
</html>"));
end OnOffUnit;
