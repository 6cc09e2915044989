within FuelCellReliability.Plant;
model Inspection "Inspections at regular times"
  extends Interfaces.PeriodicTask(interval=24*Constants.hour);
  Signals.BooleanOutput inspecting "True during an inspection";
equation
  connect(busy.marked, inspecting);
  annotation (
    Documentation(info="<html>
<p>One of these can serve any number of units.</p>
</html>"));
end Inspection;
