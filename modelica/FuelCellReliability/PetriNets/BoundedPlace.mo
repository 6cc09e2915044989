within FuelCellReliability.PetriNets;
model BoundedPlace "A place with a minimum and a capacity"
  extends Interfaces.LimitedPlace;
equation
  for i in 1:nIn loop
    inputLots[i] = i;
  end for;
  for i in 1:nOut loop
    lots[i] = i;
  end for;
  annotation (
    defaultComponentName="place",
    Icon(graphics={
      Line(points={{-45,50},{45,50}}, thickness=0.5),
      Line(points={{-45,-50},{45,-50}}, thickness=0.5)}),
    Documentation(info="<html>
<p>A transition is disabled while its firing would overfill the place or take it below its minimum.</p>
</html>"));
end BoundedPlace;
