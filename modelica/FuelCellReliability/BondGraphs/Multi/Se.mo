within FuelCellReliability.BondGraphs.Multi;
model Se "Source of efforts"
  extends Interfaces.MultiOnePort;
  parameter Real effort[n] = ones(n) "Efforts imposed";
equation
  port.e = effort;
  annotation (
    Documentation(info="<html>
<p>Imposes its efforts whatever the flows.</p>
</html>"));
end Se;
