within FuelCellReliability.BondGraphs.Multi;
model MSf "Modulated source of flows"
  extends Interfaces.MultiOnePort;
  Signals.RealInput flowRate[n] "Flows delivered" annotation (Placement(transformation(extent={{120,-10},{100,10}})));
equation
  port.f = -flowRate;
  annotation (
    defaultComponentName="source",
    Icon(graphics={
      Text(extent={{-80,-60},{80,60}}, textString="MSf"),
      Line(points={{-50,-58},{50,-58}}, thickness=0.5)}),
    Documentation(info="<html>
<p>Delivers its signals as the flows.</p>
</html>"));
end MSf;
