within FuelCellReliability.PetriNets.Interfaces;
partial model PlaceArcs "The arcs of any place"
  extends Icons.Element;
  parameter Integer nIn(min=0) = 0 "Number of arcs into the place" annotation (Dialog(connectorSizing=true));
  parameter Integer nOut(min=0) = 0 "Number of arcs out of the place" annotation (Dialog(connectorSizing=true));
  PlaceIn inputs[nIn] "Arcs from transitions" annotation (Placement(transformation(extent={{-112,-12},{-88,12}})));
  PlaceOut outputs[nOut] "Arcs to transitions" annotation (Placement(transformation(extent={{88,-12},{112,12}})));
  annotation (
    Icon(graphics={Ellipse(extent={{-90,-90},{90,90}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>A place answers each arc with <code>available</code>, <code>granted</code> and <code>throttle</code>.</p>
</html>"));
end PlaceArcs;
