within FuelCellReliability;
package Random "Random numbers in plain Modelica"
  extends Icons.Package;
  annotation (
    Icon(graphics={
      Ellipse(extent={{-68,-68},{-32,-32}}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{-18,-18},{18,18}}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{32,32},{68,68}}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>A number depends on the seed, the stream and the count of draws, and on nothing else. All arithmetic is
on whole numbers below 2<sup>53</sup>, which doubles hold exactly, so every tool draws the same numbers.</p>
</html>"));
end Random;
