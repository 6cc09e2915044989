within FuelCellReliability.Plant;
model PeriodicPurge "Purges at regular times"
  extends Interfaces.PeriodicTask(interval=Constants.hour);
  Signals.BooleanOutput purging "True during a purge";
equation
  connect(busy.marked, purging);
  annotation (
    Documentation(info="<html>
<p><code>begin.firings</code> counts the purges.</p>
</html>"));
end PeriodicPurge;
