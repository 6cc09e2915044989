within FuelCellReliability.PetriNets;
model ImmediateTransition "Fires as soon as it is enabled"
  extends Interfaces.Transition;
equation
  due = enabled;
  annotation (
    defaultComponentName="transition",
    Icon(graphics={
      Rectangle(extent={{-8,-90},{8,90}}, fillPattern=FillPattern.Solid),
      Line(points={{-30,0},{30,0}}),
      Text(extent={{-300,-150},{300,-105}}, textString="%condition", textColor={95,95,95})}),
    Documentation(info="<html>
<p>It fires again and again, in no time, for as long as it stays enabled.</p>
</html>"));
end ImmediateTransition;
