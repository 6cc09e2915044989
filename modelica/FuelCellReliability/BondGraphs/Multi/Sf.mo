within FuelCellReliability.BondGraphs.Multi;
model Sf "Source of flows"
  extends Interfaces.MultiOnePort;
  parameter Real flowRate[n] = ones(n) "Flows delivered";
equation
  port.f = -flowRate;
  annotation (
    Documentation(info="<html>
<p>Delivers its flows whatever the efforts.</p>
</html>"));
end Sf;
