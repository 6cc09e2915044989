model Trivial "Next to no work, so that the overhead of a run shows"
  parameter Integer seed = 1;
  Real x(start=1, fixed=true);
equation
  der(x) = -(1 + mod(seed, 100)/100)*x;
end Trivial;
