within FuelCellReliability.BondGraphs;
model MSe "Modulated source of effort"
  extends Interfaces.OnePort;
  Signals.RealInput effort "Effort imposed" annotation (Placement(transformation(extent={{120,-10},{100,10}})));
equation
  port.e = effort;
  annotation (
    defaultComponentName="source",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="MSe")}),
    Documentation(info="<html>
<p>Imposes its signal as the effort.</p>
</html>"));
end MSe;
