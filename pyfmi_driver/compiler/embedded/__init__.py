"""The compiler that needs no OpenModelica: rumoca flattens, our back end sorts and writes C."""
