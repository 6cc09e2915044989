within FuelCellReliability.BondGraphs.Multi;
model MSf "Modulated source of flows"
  extends Interfaces.MultiOnePort;
  Signals.RealInput flowRate[n] "Flows delivered";
equation
  port.f = -flowRate;
  annotation (
    Documentation(info="<html>
<p>Delivers its signals as the flows.</p>
</html>"));
end MSf;
