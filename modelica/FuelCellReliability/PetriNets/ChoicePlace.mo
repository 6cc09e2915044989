within FuelCellReliability.PetriNets;
model ChoicePlace "A place that settles its conflicts by chance"
  extends Icons.Die;
  extends Interfaces.LimitedPlace(oneAtATime=true);
  parameter Integer seed "The model's seed: enter seed" annotation (choices(choice=seed "The model's seed"));
  parameter Real probabilities[nOut](each min=0) = fill(1, nOut) "Chance of each arc out; only the ratios count";
  parameter Real inputProbabilities[nIn](each min=0) = fill(1, nIn) "Chance of each arc in, when room is short";
protected
  Interfaces.Lottery forTokens(n=nOut, probabilities=probabilities, seed=seed) "Orders the arcs out"
    annotation (Placement(transformation(extent={{25,-15},{55,15}})));
  Interfaces.Lottery forRoom(n=nIn, probabilities=inputProbabilities, seed=seed) "Orders the arcs in"
    annotation (Placement(transformation(extent={{-55,-15},{-25,15}})));
equation
  for i in 1:nIn loop
    forRoom.due[i] = inputs[i].due;
    inputLots[i] = forRoom.lots[i];
  end for;
  for i in 1:nOut loop
    forTokens.due[i] = outputs[i].kind == Interfaces.ArcKind.Tokens and outputs[i].due;
    lots[i] = forTokens.lots[i];
  end for;
  annotation (
    defaultComponentName="place",
    Icon(graphics={
      Line(points={{35,0},{70,30}}),
      Line(points={{35,0},{70,-30}})}),
    Diagram(coordinateSystem(extent={{-130,-130},{130,30}})),
    Documentation(info="<html>
<p>Priority comes first. Among the due transitions of equal priority one is drawn, and the draw is repeated
for as long as tokens are left, so each token chooses for itself.</p>
</html>"));
end ChoicePlace;
