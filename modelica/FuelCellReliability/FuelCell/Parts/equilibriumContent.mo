within FuelCellReliability.FuelCell.Parts;
function equilibriumContent "Water content of Nafion in equilibrium with vapour"
  extends Icons.Function;
  input Real activity(unit="1") "Vapour pressure over saturation pressure";
  output Real content(unit="1") "Molecules of water per acid group";
algorithm
  content := 0.043 + activity*(17.81 + activity*(-39.85 + 36*activity));
  annotation (
    Documentation(info="<html>
<p>Springer's isotherm.</p>
</html>"));
end equilibriumContent;
