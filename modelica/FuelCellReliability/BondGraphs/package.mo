within FuelCellReliability;
package BondGraphs "Bond graph elements"
  extends Icons.Package;
  annotation (
    Icon(graphics={Line(points={{-70,-10},{70,-10},{30,30}}, thickness=0.5)}),
    Documentation(info="<html>
<p>A connection between two ports is a power bond. Each port has an effort <code>e</code> and a flow
<code>f</code>, and <code>e*f</code> is the power into the element. The compiler assigns causality.</p>
<p>Bonds point from sources into a junction's <code>inputs</code>, and from its <code>outputs</code> into R,
C and I elements. Efforts and flows take the SI units of their domain, so they carry no unit here.</p>
</html>"));
end BondGraphs;
