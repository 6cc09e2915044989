within FuelCellReliability.BondGraphs;
model Junction1 "Common flow; the efforts in equal the efforts out"
  extends Interfaces.Junction;
  Real f "The common flow";
equation
  for i in 1:nIn loop
    inputs[i].f = f;
    entering[i] = inputs[i].e;
  end for;
  for i in 1:nOut loop
    outputs[i].f = -f;
    leaving[i] = outputs[i].e;
  end for;
  annotation (
    defaultComponentName="junction",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="1")}),
    Documentation(info="<html>
<p>A series circuit, or a common velocity.</p>
</html>"));
end Junction1;
