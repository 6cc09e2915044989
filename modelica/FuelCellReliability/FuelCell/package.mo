within FuelCellReliability;
package FuelCell "A PEM fuel cell stack and its load"
  annotation (
    Documentation(info="<html>
<p>The equations are those of Vasilyev, Andrews, Jackson and Dunnett, <em>Reliability Modelling of PEM Fuel
Cells with Hybrid Petri Nets</em>. That paper gives no parameter values: the defaults are assumed, and
describe a liquid-cooled stack of 700 W.</p>
<p>Gas bonds are pseudo-bonds of partial pressure and molar flow, with water vapour last. Thermal bonds are
pseudo-bonds of temperature and heat flow.</p>
</html>"));
end FuelCell;
