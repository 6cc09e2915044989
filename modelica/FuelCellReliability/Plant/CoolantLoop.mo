within FuelCellReliability.Plant;
model CoolantLoop "Coolant flow from a valve's opening, with a reservoir that a leak drains"
  extends Icons.Box;
  parameter Units.MassFlow fullFlow(min=0) = 0.012 "Flow through the open valve from a full reservoir";
  parameter Units.Time drainTime(min=0) = 100*Constants.hour "Time in which a leak loses 63 % of the coolant";
  Signals.RealInput opening(unit="1") "0 is closed and 1 is open"
    annotation (Placement(transformation(extent={{-90,20},{-70,40}}),
      iconTransformation(extent={{-120,40},{-100,60}})));
  Signals.RealInput leakage(unit="1") "1 while coolant leaks"
    annotation (Placement(transformation(extent={{-90,-40},{-70,-20}}),
      iconTransformation(extent={{-120,-60},{-100,-40}})));
  Signals.RealOutput massFlow(unit="kg/s") "Mass flow of coolant"
    annotation (Placement(transformation(extent={{70,0},{90,20}}), iconTransformation(extent={{100,-10},{120,10}})));
  BondGraphs.C reservoir(capacitance=drainTime, eStart=1) "Its effort is the share of coolant left"
    annotation (Placement(transformation(extent={{-15,0},{-35,20}})));
  BondGraphs.MG leak "Drains the reservoir" annotation (Placement(transformation(extent={{15,0},{35,20}})));
equation
  massFlow = fullFlow*opening*reservoir.e;
  connect(reservoir.port, leak.port)
    annotation (Line(points={{-15,10},{15,10}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(leakage, leak.conductance) annotation (Line(points={{-80,-30},{25,-30},{25,0}}, color={0,0,127}));
  annotation (
    defaultComponentName="coolant",
    Icon(graphics={
      Rectangle(extent={{-60,-60},{60,20}}, lineColor={0,127,255}, fillColor={213,232,255},
        fillPattern=FillPattern.Solid),
      Line(points={{-60,60},{-60,-60},{60,-60},{60,60}})}),
    Diagram(coordinateSystem(extent={{-110,-50},{110,50}})),
    Documentation(info="<html>
<p>The pump delivers in proportion to the coolant that is left. Nothing refills it.</p>
</html>"));
end CoolantLoop;
