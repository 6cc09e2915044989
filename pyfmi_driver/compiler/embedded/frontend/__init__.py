"""From Modelica sources to a model of scalar equations. Only this package knows rumoca."""
