within FuelCellReliability;
package Constants "Physical constants"
  extends Icons.Package;
  constant Real F(unit="C/mol") = 96485.33212 "Faraday constant";
  constant Units.MolarHeatCapacity R = 8.314462618 "Gas constant";
  constant Units.Pressure standardPressure = 1e5 "Pressure of the standard state";
  constant Units.Temperature standardTemperature = 298.15 "Temperature of the standard state";
  constant Units.Time hour = 3600 "One hour";
  constant Units.Time never = 1e60 "A time that no simulation reaches";
  annotation (
    Icon(graphics={Text(extent={{-80,-60},{80,60}}, textString="R, F")}),
    Documentation(info="<html>
<p>Constants of nature, and the standard state to which enthalpies and Gibbs energies refer.</p>
</html>"));
end Constants;
