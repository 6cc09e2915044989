within FuelCellReliability.PetriNets;
model TestArc "Enables a transition while a place has enough tokens, and takes none"
  extends Interfaces.ReadingArc;
equation
  open = place.tokens >= weight;
  annotation (
    Documentation(info="<html>
<p>Leave the transition's own weight for this input at 1.</p>
</html>"));
end TestArc;
