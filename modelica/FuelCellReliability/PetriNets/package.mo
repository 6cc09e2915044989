within FuelCellReliability;
package PetriNets "Timed and stochastic Petri nets"
  annotation (
    Documentation(info="<html>
<p>Connect <code>place.outputs[i]</code> to <code>transition.inputs[j]</code>, and
<code>transition.outputs[i]</code> to <code>place.inputs[j]</code>. A test or inhibitor arc goes between a
place's output and a transition's input.</p>
<p>A transition is enabled while its condition holds and every input place has at least the arc's weight in
tokens. Its delay starts when it becomes enabled, starts anew after each firing, and is forgotten if the
transition is disabled first. Tokens stay in their places until it fires.</p>
<p>Transitions that are due at the same instant fire together as far as the tokens allow. Where they do not,
the lower priority number wins, and then the lower connector index at the place.</p>
</html>"));
end PetriNets;
