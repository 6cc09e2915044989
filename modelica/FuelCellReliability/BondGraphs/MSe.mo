within FuelCellReliability.BondGraphs;
model MSe "Modulated source of effort"
  extends Interfaces.OnePort;
  Signals.RealInput effort "Effort imposed";
equation
  port.e = effort;
  annotation (
    Documentation(info="<html>
<p>Imposes its signal as the effort.</p>
</html>"));
end MSe;
