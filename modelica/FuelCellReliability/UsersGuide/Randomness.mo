within FuelCellReliability.UsersGuide;
class Randomness "Seeds and streams"
  extends Icons.Information;
  annotation (
    Documentation(info="<html>
<p>Declare <code>parameter Integer seed = 1;</code> in your model. Each component with a die on its icon needs it:
pick <code>seed</code> from the list in its dialog. A number entered there would give that component the same draws
in every run.</p>
<p>Each component draws from a stream that follows from its name, so all can share one seed. Adding a component leaves
the numbers of the others as they were. Renaming one, or moving it into a submodel, changes its numbers. Components
with the same positive <code>streamNumber</code> draw alike.</p>
</html>"));
end Randomness;
