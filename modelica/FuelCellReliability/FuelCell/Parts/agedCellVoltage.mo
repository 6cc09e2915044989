within FuelCellReliability.FuelCell.Parts;
function agedCellVoltage "Voltage of one cell on an empirical polarization curve"
  extends Icons.Function;
  input Units.Current current "Stack current";
  input Real alpha(unit="1") "Ageing: the resistance grows and the limiting current falls by this share";
  input Units.Voltage E "Voltage at 1 A without ohmic and concentration losses";
  input Units.Voltage A "Tafel slope";
  input Units.Resistance R "Resistance when new";
  input Units.Voltage B "Coefficient of the concentration loss";
  input Units.Current iL "Limiting current when new";
  output Units.Voltage voltage "Cell voltage";
protected
  constant Units.Current ampere = 1;
  constant Real leastReserve(unit="1") = 0.01;
  Real used(unit="1");
  Real left(unit="1");
algorithm
  used := max(current/iL, 1e-9);
  left := max(1 - alpha, used/(1 - leastReserve));
  voltage := E - A*log(used*iL/ampere) - R*(1 + alpha)*current
    + B*(log(1 - used/left) - used/(left*(left - used))*(alpha + left - 1));
  annotation (
    Documentation(info="<html>
<p>Equations 2 and 3 of Bressel and others, with a concentration term that lowers the voltage. Within a
hundredth of the limiting current, the voltage follows its tangent in <code>alpha</code>.</p>
</html>"));
end agedCellVoltage;
