within FuelCellReliability.BondGraphs;
model MSf "Modulated source of flow"
  extends Interfaces.OnePort;
  Signals.RealInput flowRate "Flow delivered" annotation (Placement(transformation(extent={{120,-10},{100,10}})));
equation
  port.f = -flowRate;
  annotation (
    defaultComponentName="source",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="MSf")}),
    Documentation(info="<html>
<p>Delivers its signal as the flow.</p>
</html>"));
end MSf;
