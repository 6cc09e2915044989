within FuelCellReliability.Random;
function logNormalTail "Logarithm of the chance that a standard normal number exceeds z"
  extends Icons.Function;
  input Real z "Any number";
  output Real logTail "Accurate however far out z lies";
protected
  Real x = abs(z);
  Real logDensity = -0.5*z*z - 0.9189385332046727;
  Real term;
  Real total;
algorithm
  if x < 3 then
    term := x;
    total := x;
    for k in 1:40 loop
      term := term*x*x/(2*k + 1);
      total := total + term;
    end for;
    logTail := log(0.5 - exp(logDensity)*total);
  else
    total := x;
    for k in 1:50 loop
      total := x + (51 - k)/total;
    end for;
    logTail := logDensity - log(total);
  end if;
  if z < 0 then
    logTail := log(1 - exp(logTail));
  end if;
  annotation (
    Documentation(info="<html>
<p>A power series near the centre, and Laplace's continued fraction in the tails.</p>
</html>"));
end logNormalTail;
