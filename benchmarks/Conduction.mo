package Conduction "Bodies at 1 that cool between walls at 0"
  model Rod
    parameter Integer n = 200;
    parameter Real a = 1;
    Real T[n](each start = 1, each fixed = true);
    output Real middle = T[div(n, 2)];
    output Real edge = T[div(n, 10)];
  equation
    for i in 1:n loop
      der(T[i]) = a*(n + 1)^2*((if i > 1 then T[i - 1] else 0) + (if i < n then T[i + 1] else 0) - 2*T[i]);
    end for;
  end Rod;

  model Plate
    parameter Integer n = 14;
    parameter Real a = 1;
    Real T[n, n](each start = 1, each fixed = true);
    output Real middle = T[div(n, 2), div(n, 2)];
    output Real edge = T[div(n, 10), div(n, 10)];
  equation
    for i in 1:n loop
      for j in 1:n loop
        der(T[i, j]) = a*(n + 1)^2*((if i > 1 then T[i - 1, j] else 0) + (if i < n then T[i + 1, j] else 0)
          + (if j > 1 then T[i, j - 1] else 0) + (if j < n then T[i, j + 1] else 0) - 4*T[i, j]);
      end for;
    end for;
  end Plate;
end Conduction;
