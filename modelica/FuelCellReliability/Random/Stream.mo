within FuelCellReliability.Random;
partial model Stream "Base of a component that draws from a stream of its own"
  extends Icons.Die;
  parameter Integer seed "The model's seed: enter seed"
    annotation (Dialog(group="Random numbers"), choices(choice=seed "The model's seed"));
  parameter Integer streamNumber(min=0) = 0
    "0: the stream follows from the component's name. Components with the same positive number draw alike"
    annotation (Dialog(group="Random numbers"));
protected
  parameter Real nameKey(fixed=false) "Stream that belongs to the component's name";
  parameter Real streamKey(fixed=false) "Stream in use";
initial equation
  nameKey = keyOfName(getInstanceName());
  streamKey = if streamNumber > 0 then streamNumber else nameKey;
  annotation (
    Documentation(info="<html>
<p>Extend this and call <code>uniform(seed, streamKey, n)</code> for the n-th number.</p>
<p>The stream follows from the component's path below the top-level model. Two components therefore differ
without any numbering, and a component keeps its numbers in every design variant in which it keeps its
path.</p>
</html>"));
end Stream;
