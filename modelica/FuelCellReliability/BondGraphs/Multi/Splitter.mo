within FuelCellReliability.BondGraphs.Multi;
model Splitter "Takes a multi-bond apart into single bonds, or bundles them"
  extends Interfaces.MultiOnePort;
  Interfaces.Port bonds[n] "The single bonds";
equation
  for k in 1:n loop
    bonds[k].e = port.e[k];
    bonds[k].f = -port.f[k];
  end for;
  annotation (
    Documentation(info="<html>
<p>Through it, any scalar element or sensor can act on one bond of a multi-bond.</p>
</html>"));
end Splitter;
