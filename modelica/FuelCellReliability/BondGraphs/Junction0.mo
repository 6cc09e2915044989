within FuelCellReliability.BondGraphs;
model Junction0 "Common effort; the flows in equal the flows out"
  extends Interfaces.Junction;
  Real e "The common effort";
equation
  for i in 1:nIn loop
    inputs[i].e = e;
    entering[i] = inputs[i].f;
  end for;
  for i in 1:nOut loop
    outputs[i].e = e;
    leaving[i] = -outputs[i].f;
  end for;
  annotation (
    defaultComponentName="junction",
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="0")}),
    Documentation(info="<html>
<p>A node of a circuit, a common pressure, force or temperature.</p>
</html>"));
end Junction0;
