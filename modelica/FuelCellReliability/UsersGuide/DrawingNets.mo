within FuelCellReliability.UsersGuide;
class DrawingNets "Symbols and wiring of the Petri nets"
  extends Icons.Information;
  annotation (
    Documentation(info="<html>
<table>
<tr><td>circle</td><td>a place, with its tokens at the start</td></tr>
<tr><td>double circle, double bar</td><td>a continuous place or transition</td></tr>
<tr><td>thin bar</td><td>an immediate transition, with its condition below</td></tr>
<tr><td>black bar</td><td>a transition with a fixed delay or set times</td></tr>
<tr><td>white bar</td><td>a transition with a random delay, with its law below</td></tr>
<tr><td>dashed, with a head at each end</td><td>a test arc</td></tr>
<tr><td>ending in a ring</td><td>an inhibitor arc</td></tr>
<tr><td>ending in two heads</td><td>a reset arc</td></tr>
</table>
<p>Draw an arc from a white <code>outputs</code> connector to a grey <code>inputs</code> connector. Both arrays grow
as you wire them. Flip a component for an arc that runs from right to left.</p>
<p>Physics acts on a net through a transition's <code>condition</code> or <code>rate</code>. A net acts on physics
through a place's <code>marked</code> and <code>marking</code>. The firing rules are in
<a href=\"modelica://FuelCellReliability.PetriNets\">PetriNets</a>.</p>
</html>"));
end DrawingNets;
