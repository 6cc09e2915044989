within FuelCellReliability.UsersGuide;
class DrawingBondGraphs "Conventions of the bond graphs"
  extends Icons.Information;
  annotation (
    Documentation(info="<html>
<p>A connection between two ports is a bond. Bonds that point into a junction go to its <code>inputs</code>, on the
left, and those that point out start at its <code>outputs</code>, on the right. Both arrays grow as you wire them.
The side decides the sign; the half arrow on a line is only a drawing.</p>
<p>An element with one bond has its port on the left, so flip a source to put it before a junction. Round ports take
single bonds. Square ports take multi-bonds, whose elements are underlined. The examples draw thermal bonds red.</p>
<p>There are no causal strokes: the compiler assigns causality. Each C and I fixes its start value, so merge two
that share a state, such as two C elements on one 0-junction.</p>
</html>"));
end DrawingBondGraphs;
