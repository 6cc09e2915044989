within FuelCellReliability.Plant.Interfaces;
partial model Machine "Base of a machine that delivers nothing while it is down"
  extends Icons.Box;
  extends Icons.Die;
  parameter Integer seed "The model's seed: enter seed" annotation (choices(choice=seed "The model's seed"));
  parameter Units.Time meanTimeToFailure(min=0) "Mean time from repair to failure";
  parameter Units.Time meanTimeToRepair(min=0) = Constants.hour "Mean duration of a repair";
  Signals.RealInput command "Flow asked for, relative to the rated flow"
    annotation (Placement(transformation(extent={{-80,-10},{-60,10}}),
      iconTransformation(extent={{-120,-10},{-100,10}})));
  Signals.RealOutput flowRate "Flow delivered, relative to the rated flow"
    annotation (Placement(transformation(extent={{60,-10},{80,10}}), iconTransformation(extent={{100,-10},{120,10}})));
  RepairableUnit health(meanTimeToFailure=meanTimeToFailure, meanTimeToRepair=meanTimeToRepair, seed=seed)
    "Failure and repair" annotation (Placement(transformation(extent={{-20,-20},{20,20}})));
equation
  flowRate = if health.working then command else 0;
  annotation (
    Diagram(coordinateSystem(extent={{-100,-40},{100,40}})),
    Documentation(info="<html>
<p>A standstill is noticed at once.</p>
</html>"));
end Machine;
