"""Which compiler and engine run a study, decided by trial runs against OpenModelica's executable."""
