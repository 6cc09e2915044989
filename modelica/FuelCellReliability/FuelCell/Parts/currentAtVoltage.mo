within FuelCellReliability.FuelCell.Parts;
function currentAtVoltage "Current at which agedCellVoltage has a given value"
  extends Icons.Function;
  input Units.Voltage voltage "Cell voltage";
  input Real alpha(unit="1") "Ageing";
  input Units.Voltage E "Voltage at 1 A without ohmic and concentration losses";
  input Units.Voltage A "Tafel slope";
  input Units.Resistance R "Resistance when new";
  input Units.Voltage B "Coefficient of the concentration loss";
  input Units.Current iL "Limiting current when new";
  output Units.Current current "Stack current";
protected
  Units.Current step;
algorithm
  step := iL/2;
  current := step;
  for k in 1:45 loop
    step := step/2;
    current := if agedCellVoltage(current, alpha, E, A, R, B, iL) > voltage then current + step else current - step;
  end for;
  annotation (
    Documentation(info="<html>
<p>By bisection between zero and the limiting current.</p>
</html>"));
end currentAtVoltage;
