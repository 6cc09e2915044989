within FuelCellReliability.PetriNets;
model ImmediateTransition "Fires as soon as it is enabled"
  extends Interfaces.Transition;
equation
  due = enabled;
  annotation (
    Documentation(info="<html>
<p>It fires again and again, in no time, for as long as it stays enabled.</p>
</html>"));
end ImmediateTransition;
