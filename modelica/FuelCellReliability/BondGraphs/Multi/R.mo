within FuelCellReliability.BondGraphs.Multi;
model R "Resistive field"
  extends Interfaces.MultiOnePort;
  parameter Real resistance[n, n] = identity(n) "Efforts per flows";
equation
  port.e = resistance*port.f;
  annotation (
    Documentation(info="<html>
<p>e = R f</p>
</html>"));
end R;
