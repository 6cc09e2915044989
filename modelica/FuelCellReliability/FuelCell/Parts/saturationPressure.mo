within FuelCellReliability.FuelCell.Parts;
function saturationPressure "Vapour pressure of liquid water"
  extends Icons.Function;
  input Units.Temperature T "Temperature";
  output Units.Pressure p "Saturation pressure";
protected
  constant Units.Pressure atFreezing = 611.21;
  constant Units.TemperatureDifference a = 234.5;
  constant Units.TemperatureDifference b = 257.14;
  Units.TemperatureDifference celsius;
algorithm
  celsius := T - 273.15;
  p := atFreezing*exp((18.678 - celsius/a)*celsius/(b + celsius));
  annotation (
    Documentation(info="<html>
<p>Buck's equation.</p>
</html>"));
end saturationPressure;
