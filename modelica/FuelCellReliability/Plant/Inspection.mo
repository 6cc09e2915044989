within FuelCellReliability.Plant;
model Inspection "Inspections at regular times"
  extends Interfaces.PeriodicTask(interval=24*Constants.hour);
  Signals.BooleanOutput inspecting "True during an inspection"
    annotation (Placement(transformation(extent={{70,-45},{90,-25}}), iconTransformation(extent={{100,-10},{120,10}})));
equation
  connect(busy.marked, inspecting) annotation (Line(points={{0,-10},{0,-35},{80,-35}}, color={255,0,255}));
  annotation (
    Icon(graphics={Text(extent={{-90,-88},{90,-48}}, textString="inspect")}),
    Diagram(coordinateSystem(extent={{-80,-60},{110,30}})),
    Documentation(info="<html>
<p>One of these can serve any number of units.</p>
</html>"));
end Inspection;
