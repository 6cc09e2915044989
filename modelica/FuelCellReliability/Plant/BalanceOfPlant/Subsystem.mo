within FuelCellReliability.Plant.BalanceOfPlant;
partial model Subsystem "Base of a supply whose flow is measured and controlled"
  parameter Integer seed "The model's seed: enter seed";
  parameter Units.Fraction allowance = 0.05 "Deviation from the demand that does no harm";
  Signals.RealInput demand "Flow that the stack needs, relative to the rated flow";
  Signals.RealInput command "From the control unit";
  Signals.BooleanInput inspecting "True during an inspection";
  Signals.RealOutput flowRate "Flow delivered";
  Signals.RealOutput reading "Flow measured";
  Signals.BooleanOutput tooLittle "The stack gets less than it needs";
  Signals.BooleanOutput tooMuch "The stack gets more than it needs";
  Sensor sensor(seed=seed) "Measures the flow";
equation
  tooLittle = flowRate < (1 - allowance)*demand;
  tooMuch = flowRate > (1 + allowance)*demand;
  connect(flowRate, sensor.actual);
  connect(inspecting, sensor.inspecting);
  connect(sensor.reading, reading);
  annotation (
    Documentation(info="<html>
<p>A subsystem extends this with the equipment that delivers <code>flowRate</code>.</p>
</html>"));
end Subsystem;
