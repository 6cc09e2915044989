within FuelCellReliability.Plant;
model Fan "A fan that stops when it fails, and is repaired at once"
  extends Interfaces.Machine(meanTimeToFailure=3000*Constants.hour);
  annotation (
    Documentation(info="<html>
<p>The mean times are those of Table 1 of Fecarotti and Andrews.</p>
</html>"));
end Fan;
