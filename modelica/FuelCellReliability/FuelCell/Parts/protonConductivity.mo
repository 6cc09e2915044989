within FuelCellReliability.FuelCell.Parts;
function protonConductivity "Ionic conductivity of Nafion"
  extends Icons.Function;
  input Real content(unit="1") "Molecules of water per acid group";
  input Units.Temperature T "Temperature";
  output Units.Conductivity conductivity "Conductivity";
protected
  constant Units.Conductivity slope = 0.5139;
  constant Units.Conductivity offset = 0.326;
  constant Units.Temperature activation = 1268;
  constant Units.Temperature reference = 303;
algorithm
  conductivity := (slope*max(content, 1) - offset)*exp(activation/reference - activation/T);
  annotation (
    Documentation(info="<html>
<p>Springer's correlation, held constant below one molecule per acid group.</p>
</html>"));
end protonConductivity;
