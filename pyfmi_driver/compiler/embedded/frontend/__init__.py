"""From Modelica classes to a model of scalar equations."""
