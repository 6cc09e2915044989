within FuelCellReliability.PetriNets;
model TestArc "Enables a transition while a place has enough tokens, and takes none"
  extends Interfaces.ReadingArc(inhibits=false);
  annotation (
    Documentation(info="<html>
<p>It joins any kind of place to any kind of transition.</p>
</html>"));
end TestArc;
