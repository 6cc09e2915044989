within;
package FuelCellReliability "Bond graphs, stochastic Petri nets and PEM fuel cells, for lifetime studies"
  annotation (
    Documentation(info="<html>
<p>Physics is drawn as bond graphs and random faults as Petri nets; markings and sensor signals tie the two
together. The library needs no other library and no external code.</p>
<p>A model with random parts declares <code>parameter Integer seed = 1;</code> and gives it to each of them
with <code>seed=seed</code>. They all take the same seed, and each still draws numbers of its own.</p>
</html>"));
end FuelCellReliability;
