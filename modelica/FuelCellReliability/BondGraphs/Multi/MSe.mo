within FuelCellReliability.BondGraphs.Multi;
model MSe "Modulated source of efforts"
  extends Interfaces.MultiOnePort;
  Signals.RealInput effort[n] "Efforts imposed" annotation (Placement(transformation(extent={{120,-10},{100,10}})));
equation
  port.e = effort;
  annotation (
    defaultComponentName="source",
    Icon(graphics={
      Text(extent={{-80,-60},{80,60}}, textString="MSe"),
      Line(points={{-50,-58},{50,-58}}, thickness=0.5)}),
    Documentation(info="<html>
<p>Imposes its signals as the efforts.</p>
</html>"));
end MSe;
