within;
package FuelCellReliability "Bond graphs, stochastic Petri nets and PEM fuel cells, for lifetime studies"
  annotation (
    Documentation(info="<html>
<p>Physics is drawn as bond graphs and random faults as Petri nets; markings and sensor signals tie the two
together. The library needs no other library and no external code.</p>
<p>A model with random parts declares <code>inner parameter Integer seed = 1;</code> at its top level.</p>
</html>"));
end FuelCellReliability;
