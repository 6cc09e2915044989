within FuelCellReliability.BondGraphs.Multi;
model Junction1 "Common flows; the efforts in equal the efforts out"
  extends Interfaces.MultiJunction;
  Real f[n] "The common flows";
equation
  for k in 1:n loop
    for i in 1:nIn loop
      inputs[i].f[k] = f[k];
      entering[k, i] = inputs[i].e[k];
    end for;
    for i in 1:nOut loop
      outputs[i].f[k] = -f[k];
      leaving[k, i] = outputs[i].e[k];
    end for;
  end for;
  annotation (
    defaultComponentName="junction",
    Icon(graphics={
      Text(extent={{-80,-60},{80,60}}, textString="1"),
      Line(points={{-50,-58},{50,-58}}, thickness=0.5)}),
    Documentation(info="<html>
<p>One 1-junction for each of the n bonds.</p>
</html>"));
end Junction1;
