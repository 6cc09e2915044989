within FuelCellReliability.PetriNets;
model InhibitorArc "Disables a transition while a place has enough tokens"
  extends Interfaces.ReadingArc;
equation
  open = place.tokens < weight;
  annotation (
    Documentation(info="<html>
<p>Leave the transition's own weight for this input at 1.</p>
</html>"));
end InhibitorArc;
