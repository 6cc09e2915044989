within FuelCellReliability;
package PetriNets "Timed, stochastic, continuous and hybrid Petri nets"
  extends Icons.Package;
  annotation (
    Icon(graphics={
      Ellipse(extent={{-60,-60},{60,60}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{-18,-18},{18,18}}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>Connect <code>place.outputs[i]</code> to <code>transition.inputs[j]</code>, and
<code>transition.outputs[i]</code> to <code>place.inputs[j]</code>. A test or inhibitor arc goes between a
place's output and a transition's input, and a reset arc between a transition's output and a place's input.</p>
<p>A transition is enabled while its condition holds, every input place has at least the arc's weight in
tokens, and every output place has room. Its delay starts when it becomes enabled and starts anew after each
firing. An interrupted delay is forgotten, unless <code>resume</code> is set. Tokens stay in their places until
the transition fires.</p>
<p>Transitions that are due at the same instant fire together as far as the tokens allow. Where they do not,
the lower priority number wins, and then the lower connector index at the place.</p>
</html>"));
end PetriNets;
