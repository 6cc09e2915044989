within FuelCellReliability;
package CaseStudies "Models of published studies"
  extends Icons.ExamplePackage;
  annotation (
    Documentation(info="<html>
<p>Each model can be simulated as it is, and gives one life for each <code>seed</code>. Its documentation says
which values are published, calibrated or assumed.</p>
</html>"));
end CaseStudies;
