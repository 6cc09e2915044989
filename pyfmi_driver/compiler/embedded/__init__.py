"""The compiler that needs no OpenModelica: it flattens, sorts and writes C."""
