within FuelCellReliability.Icons;
partial block Element "An element of a graph or a net, with its name above it"
  annotation (
    Icon(graphics={Text(extent={{-250,105},{250,160}}, textString="%name", textColor={0,0,255})}));
end Element;
