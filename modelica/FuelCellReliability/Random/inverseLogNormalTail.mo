within FuelCellReliability.Random;
function inverseLogNormalTail "The z at which logNormalTail has a given value"
  extends Icons.Function;
  input Real logTail "Negative number";
  output Real z "Standard normal number";
protected
  Real target = if logTail < log(0.5) then logTail else log(max(1 - exp(logTail), 1e-17));
  Real reached;
  Real step = 1;
  Integer passes = 0;
algorithm
  z := sqrt(-2*target);
  while abs(step) > 1e-9*(1 + z) and passes < 50 loop
    reached := logNormalTail(z);
    step := (reached - target)*exp(reached + 0.5*z*z + 0.9189385332046727);
    z := z + step;
    passes := passes + 1;
  end while;
  if logTail >= log(0.5) then
    z := -z;
  end if;
  annotation (
    Documentation(info="<html>
<p>Newton's method. The function is concave and the start lies beyond the root, so it cannot fail.</p>
</html>"));
end inverseLogNormalTail;
