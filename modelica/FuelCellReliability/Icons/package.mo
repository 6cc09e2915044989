within FuelCellReliability;
package Icons "Icons that classes share"
  // A file of its own, Package.mo, would be this very file on Windows and macOS.
  partial package Package "A package"
    annotation (
      Icon(graphics={
        Rectangle(extent={{-100,-100},{100,100}}, lineColor={95,95,95}, fillColor={245,245,245},
          fillPattern=FillPattern.Solid)}));
  end Package;

  annotation (
    Icon(graphics={
      Rectangle(extent={{-100,-100},{100,100}}, lineColor={95,95,95}, fillColor={245,245,245},
        fillPattern=FillPattern.Solid),
      Ellipse(extent={{-70,0},{0,70}}, fillColor={213,232,255}, fillPattern=FillPattern.Solid),
      Rectangle(extent={{0,-70},{70,0}}, fillColor={213,232,255}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>They hold drawings only. A class extends one, and draws its own symbol on top.</p>
</html>"));
end Icons;
