within FuelCellReliability.BondGraphs.Multi;
model MSe "Modulated source of efforts"
  extends Interfaces.MultiOnePort;
  Signals.RealInput effort[n] "Efforts imposed";
equation
  port.e = effort;
  annotation (
    Documentation(info="<html>
<p>Imposes its signals as the efforts.</p>
</html>"));
end MSe;
