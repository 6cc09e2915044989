within FuelCellReliability.PetriNets.Interfaces;
partial model PlaceArcs "The arcs of any place"
  parameter Integer nIn(min=0) = 0 "Number of arcs into the place" annotation (Dialog(connectorSizing=true));
  parameter Integer nOut(min=0) = 0 "Number of arcs out of the place" annotation (Dialog(connectorSizing=true));
  PlaceIn inputs[nIn] "Arcs from transitions";
  PlaceOut outputs[nOut] "Arcs to transitions";
  annotation (
    Documentation(info="<html>
<p>A place answers each arc with <code>available</code>, <code>granted</code> and <code>throttle</code>.</p>
</html>"));
end PlaceArcs;
