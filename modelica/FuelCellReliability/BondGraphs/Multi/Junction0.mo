within FuelCellReliability.BondGraphs.Multi;
model Junction0 "Common efforts; the flows in equal the flows out"
  extends Interfaces.MultiJunction;
  Real e[n] "The common efforts";
equation
  for k in 1:n loop
    for i in 1:nIn loop
      inputs[i].e[k] = e[k];
      entering[k, i] = inputs[i].f[k];
    end for;
    for i in 1:nOut loop
      outputs[i].e[k] = e[k];
      leaving[k, i] = -outputs[i].f[k];
    end for;
  end for;
  annotation (
    defaultComponentName="junction",
    Icon(graphics={
      Text(extent={{-80,-60},{80,60}}, textString="0"),
      Line(points={{-50,-58},{50,-58}}, thickness=0.5)}),
    Documentation(info="<html>
<p>One 0-junction for each of the n bonds.</p>
</html>"));
end Junction0;
