within FuelCellReliability.BondGraphs;
model MSf "Modulated source of flow"
  extends Interfaces.OnePort;
  Signals.RealInput flowRate "Flow delivered";
equation
  port.f = -flowRate;
  annotation (
    Documentation(info="<html>
<p>Delivers its signal as the flow.</p>
</html>"));
end MSf;
