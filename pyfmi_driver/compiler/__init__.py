"""From Modelica source to an FMU, with OpenModelica or with the embedded compiler."""
