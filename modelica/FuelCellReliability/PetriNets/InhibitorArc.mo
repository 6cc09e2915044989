within FuelCellReliability.PetriNets;
model InhibitorArc "Disables a transition while a place has enough tokens"
  extends Interfaces.ReadingArc(inhibits=true);
  annotation (
    Documentation(info="<html>
<p>It joins any kind of place to any kind of transition.</p>
</html>"));
end InhibitorArc;
