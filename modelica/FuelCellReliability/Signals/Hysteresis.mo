within FuelCellReliability.Signals;
block Hysteresis "True above an upper limit, false below a lower one, unchanged between them"
  extends Icons.Box;
  parameter Real low "The output turns false below this";
  parameter Real high "The output turns true above this";
  parameter Boolean startOn = false "Output at the start, if the input lies between the limits";
  RealInput u "Watched signal" annotation (Placement(transformation(extent={{-120,-10},{-100,10}})));
  BooleanOutput y(start=startOn, fixed=true) "State of the switch"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
equation
  assert(high > low, "The upper limit of a hysteresis must lie above the lower one, or it switches without end.");
  y = u > (if pre(y) then low else high);
  annotation (
    defaultComponentName="hysteresis",
    Icon(graphics={
      Line(points={{-70,-50},{30,-50},{30,50},{70,50}}),
      Line(points={{30,50},{-30,50},{-30,-50}})}),
    Documentation(info="<html>
<p>A two-point controller, such as a thermostat.</p>
</html>"));
end Hysteresis;
