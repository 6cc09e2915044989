within FuelCellReliability;
package UsersGuide "How to use the library"
  extends Icons.Information;
  annotation (
    DocumentationClass=true,
    Documentation(info="<html>
<p>The library models equipment that ages and fails at random. Physics is drawn as bond graphs and faults as Petri
nets. One simulation is one life, and the program <code>pyfmi-driver</code> turns many into lifetime statistics.</p>
<p>Begin with <a href=\"modelica://FuelCellReliability.UsersGuide.GettingStarted\">GettingStarted</a>.</p>
</html>"));
end UsersGuide;
