within FuelCellReliability.Plant;
model PeriodicPurge "Purges at regular times"
  extends Interfaces.PeriodicTask(interval=Constants.hour);
  Signals.BooleanOutput purging "True during a purge"
    annotation (Placement(transformation(extent={{70,-45},{90,-25}}), iconTransformation(extent={{100,-10},{120,10}})));
equation
  connect(busy.marked, purging) annotation (Line(points={{0,-10},{0,-35},{80,-35}}, color={255,0,255}));
  annotation (
    defaultComponentName="purge",
    Icon(graphics={Text(extent={{-90,-88},{90,-48}}, textString="purge")}),
    Diagram(coordinateSystem(extent={{-80,-60},{110,30}})),
    Documentation(info="<html>
<p><code>begin.firings</code> counts the purges.</p>
</html>"));
end PeriodicPurge;
