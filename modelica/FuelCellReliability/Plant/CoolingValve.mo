within FuelCellReliability.Plant;
model CoolingValve "A thermostatic coolant valve with four failure modes"
  extends Icons.Box;
  extends Icons.Die;
  parameter Integer seed "The model's seed: enter seed" annotation (choices(choice=seed "The model's seed"));
  parameter Units.Temperature setPoint = 343.15 "Middle of the switching band";
  parameter Units.TemperatureDifference band(min=0) = 4 "From closing to opening";
  parameter Units.Rate failureRate(min=0) = 20e-6/Constants.hour "Rate of each of the four failure modes";
  Signals.RealInput T(unit="K") "Temperature to be held"
    annotation (Placement(transformation(extent={{-110,45},{-90,65}}),
      iconTransformation(extent={{-120,-10},{-100,10}})));
  Signals.RealOutput opening(unit="1") "0 is closed and 1 is open"
    annotation (Placement(transformation(extent={{105,-10},{125,10}}), iconTransformation(extent={{100,40},{120,60}})));
  Signals.RealOutput leakage(unit="1") "1 while coolant leaks to the outside"
    annotation (Placement(transformation(extent={{105,-55},{125,-35}}),
      iconTransformation(extent={{100,-60},{120,-40}})));
  Signals.Hysteresis thermostat(low=setPoint - band/2, high=setPoint + band/2) "True while too hot"
    annotation (Placement(transformation(extent={{-55,40},{-25,70}})));
  ValveHealth health(failureRate=failureRate, seed=seed) "The state of health"
    annotation (Placement(transformation(extent={{-65,-30},{-15,20}})));
  ValvePosition position "The position" annotation (Placement(transformation(extent={{25,-25},{75,25}})));
equation
  connect(T, thermostat.u) annotation (Line(points={{-100,55},{-56.5,55}}, color={0,0,127}));
  connect(thermostat.y, position.hot) annotation (Line(points={{-23.5,55},{0,55},{0,15},{22.5,15}}, color={255,0,255}));
  connect(health.isBlocking, position.blocking) annotation (Line(points={{-12.5,5},{22.5,5}}, color={255,0,255}));
  connect(health.isPassing, position.passing) annotation (Line(points={{-12.5,-5},{22.5,-5}}, color={255,0,255}));
  connect(health.isFrozen, position.frozen) annotation (Line(points={{-12.5,-15},{22.5,-15}}, color={255,0,255}));
  connect(health.leakage, leakage) annotation (Line(points={{-12.5,-25},{5,-25},{5,-45},{115,-45}}, color={0,0,127}));
  connect(position.opening, opening) annotation (Line(points={{77.5,0},{115,0}}, color={0,0,127}));
  annotation (
    defaultComponentName="valve",
    Icon(graphics={
      Polygon(points={{-60,11},{60,-61},{60,11},{-60,-61}}, fillColor={213,232,255}, fillPattern=FillPattern.Solid),
      Line(points={{0,-25},{0,25}}),
      Ellipse(extent={{-22,25},{22,69}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-20,29},{20,65}}, textString="T")}),
    Diagram(coordinateSystem(extent={{-130,-70},{140,90}})),
    Documentation(info="<html>
<p>The two nets of Vasilyev and others, Figures 4 and 5. The paper has one threshold, which would make the
valve chatter without end; here it has a band.</p>
</html>"));
end CoolingValve;
