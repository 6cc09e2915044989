within FuelCellReliability.PetriNets;
model Place "Holds a whole number of tokens"
  extends Interfaces.DiscretePlace;
equation
  spare = tokens;
  for i in 1:nIn loop
    inputs[i].available = true;
    inputs[i].granted = true;
    inputs[i].outbid = false;
  end for;
  for i in 1:nOut loop
    lots[i] = i;
    outputs[i].value = 0;
  end for;
  annotation (
    Documentation(info="<html>
<p>A conflict goes to the lower priority number, and then to the lower connector index.</p>
</html>"));
end Place;
