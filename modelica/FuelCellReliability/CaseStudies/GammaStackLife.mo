within FuelCellReliability.CaseStudies;
model GammaStackLife "A stack that ages by a gamma process under a constant load"
  extends Icons.Example;
  parameter Integer seed = 1 "Seed of the random numbers";
  parameter Real load(min=0, unit="W/m2") = 2.381e4 "Power per area";
  FuelCell.GammaStack stack(seed=seed, load=load) "The stack"
    annotation (Placement(transformation(extent={{-40,-40},{40,40}})));
  annotation (
    Diagram(coordinateSystem(extent={{-70,-80},{70,70}}), graphics={
      Text(extent={{-65,-73},{65,-68}}, textString="The load is a parameter.", textColor={95,95,95})}),
    experiment(StopTime=18000000, Interval=36000, Tolerance=1e-6),
    Documentation(info="<html>
<p>Section 3 of Houjaryie, Cadet and Berenguer. Life ends when <code>stack.degradation</code> reaches
<code>stack.ageing.threshold</code>.</p>
</html>"));
end GammaStackLife;
