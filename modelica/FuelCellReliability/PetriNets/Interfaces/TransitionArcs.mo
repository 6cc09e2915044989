within FuelCellReliability.PetriNets.Interfaces;
partial model TransitionArcs "The arcs and the enabling of any transition"
  extends Icons.Element;
  parameter Integer nIn(min=0) = 0 "Number of input arcs" annotation (Dialog(connectorSizing=true));
  parameter Integer nOut(min=0) = 0 "Number of output arcs" annotation (Dialog(connectorSizing=true));
  parameter Real inputWeights[nIn](each min=0) = fill(1, nIn) "Tokens taken along each input arc"
    annotation (Dialog(group="Arcs"));
  parameter Real outputWeights[nOut](each min=0) = fill(1, nOut) "Tokens given along each output arc"
    annotation (Dialog(group="Arcs"));
  parameter Integer priority = 1 "In a conflict the lower number fires" annotation (Dialog(group="Enabling"));
  Boolean condition = true "The transition is enabled only while this holds" annotation (Dialog(group="Enabling"));
  Real takes[nIn] = inputWeights "Input weights that vary: any expressions" annotation (Dialog(group="Arcs"));
  Real gives[nOut] = outputWeights "Output weights that vary: any expressions" annotation (Dialog(group="Arcs"));
  TransitionIn inputs[nIn] "Arcs from places" annotation (Placement(transformation(extent={{-52,-12},{-28,12}})));
  TransitionOut outputs[nOut] "Arcs to places" annotation (Placement(transformation(extent={{28,-12},{52,12}})));
protected
  Boolean enabled "The condition holds, and the tokens and the room are there";
  Boolean granted "No place prefers a rival";
equation
  enabled = condition and not initial() and sum(if inputs[i].available then 0 else 1 for i in 1:nIn)
    + sum(if outputs[i].available then 0 else 1 for i in 1:nOut) == 0;
  granted = sum(if inputs[i].granted then 0 else 1 for i in 1:nIn)
    + sum(if outputs[i].granted then 0 else 1 for i in 1:nOut) == 0;
  for i in 1:nIn loop
    inputs[i].weight = takes[i];
  end for;
  for i in 1:nOut loop
    outputs[i].weight = gives[i];
  end for;
  annotation (
    Documentation(info="<html>
<p>Common to discrete and continuous transitions.</p>
</html>"));
end TransitionArcs;
