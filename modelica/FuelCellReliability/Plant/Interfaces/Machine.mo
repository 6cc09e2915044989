within FuelCellReliability.Plant.Interfaces;
partial model Machine "Base of a machine that delivers nothing while it is down"
  parameter Integer seed "The model's seed: enter seed";
  parameter Units.Time meanTimeToFailure(min=0) "Mean time from repair to failure";
  parameter Units.Time meanTimeToRepair(min=0) = Constants.hour "Mean duration of a repair";
  Signals.RealInput command "Flow asked for, relative to the rated flow";
  Signals.RealOutput flowRate "Flow delivered, relative to the rated flow";
  RepairableUnit health(meanTimeToFailure=meanTimeToFailure, meanTimeToRepair=meanTimeToRepair, seed=seed)
    "Failure and repair";
equation
  flowRate = if health.working then command else 0;
  annotation (
    Documentation(info="<html>
<p>A standstill is noticed at once.</p>
</html>"));
end Machine;
