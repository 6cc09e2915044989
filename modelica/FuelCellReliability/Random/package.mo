within FuelCellReliability;
package Random "Random numbers in plain Modelica"
  annotation (
    Documentation(info="<html>
<p>A number depends on the seed, the stream and the count of draws, and on nothing else. All arithmetic is
on whole numbers below 2<sup>53</sup>, which doubles hold exactly, so every tool draws the same numbers.</p>
</html>"));
end Random;
