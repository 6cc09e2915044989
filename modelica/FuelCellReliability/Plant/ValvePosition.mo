within FuelCellReliability.Plant;
model ValvePosition "A valve opens when hot and closes when cold, as far as its faults allow"
  extends Icons.Box;
  parameter Units.Fraction blockedOpening = 0.35 "Opening when partially open";
  parameter Units.Fraction passingOpening = 0.15 "Opening when partially closed";
  Signals.BooleanInput hot "The valve is told to open"
    annotation (Placement(transformation(extent={{-195,50},{-175,70}}),
      iconTransformation(extent={{-120,50},{-100,70}})));
  Signals.BooleanInput blocking "It cannot open fully"
    annotation (Placement(transformation(extent={{-195,10},{-175,30}}),
      iconTransformation(extent={{-120,10},{-100,30}})));
  Signals.BooleanInput passing "It cannot close fully"
    annotation (Placement(transformation(extent={{-195,-30},{-175,-10}}),
      iconTransformation(extent={{-120,-30},{-100,-10}})));
  Signals.BooleanInput frozen "It cannot move"
    annotation (Placement(transformation(extent={{-195,-70},{-175,-50}}),
      iconTransformation(extent={{-120,-70},{-100,-50}})));
  Signals.RealOutput opening(unit="1") "0 is closed and 1 is open"
    annotation (Placement(transformation(extent={{185,-10},{205,10}}),
      iconTransformation(extent={{100,-10},{120,10}})));
  PetriNets.Place open(nIn=2, nOut=2) "Open" annotation (Placement(transformation(extent={{-115,-10},{-135,10}})));
  PetriNets.Place partiallyOpen(nIn=2, nOut=2) "Partially open"
    annotation (Placement(transformation(extent={{125,-10},{145,10}})));
  PetriNets.Place closed(nIn=2, nOut=2, startTokens=1) "Closed"
    annotation (Placement(transformation(extent={{-10,60},{10,80}})));
  PetriNets.Place partiallyClosed(nIn=2, nOut=2) "Partially closed"
    annotation (Placement(transformation(extent={{-10,-60},{10,-80}})));
  PetriNets.ImmediateTransition T5(nIn=1, nOut=1, condition=closing and not passing) "Open to closed"
    annotation (Placement(transformation(extent={{-90,60},{-70,80}})));
  PetriNets.ImmediateTransition T6(nIn=1, nOut=1, condition=closing and passing) "Open to partially closed"
    annotation (Placement(transformation(extent={{-90,-80},{-70,-60}})));
  PetriNets.ImmediateTransition T7(nIn=1, nOut=1, condition=closing and not passing) "Partially open to closed"
    annotation (Placement(transformation(extent={{90,100},{70,120}})));
  PetriNets.ImmediateTransition T8(nIn=1, nOut=1, condition=closing and passing)
    "Partially open to partially closed" annotation (Placement(transformation(extent={{90,-120},{70,-100}})));
  PetriNets.ImmediateTransition T9(nIn=1, nOut=1, condition=lifting and not blocking) "Closed to open"
    annotation (Placement(transformation(extent={{-50,15},{-70,35}})));
  PetriNets.ImmediateTransition T10(nIn=1, nOut=1, condition=lifting and blocking) "Closed to partially open"
    annotation (Placement(transformation(extent={{65,25},{85,45}})));
  PetriNets.ImmediateTransition T11(nIn=1, nOut=1, condition=lifting and not blocking) "Partially closed to open"
    annotation (Placement(transformation(extent={{-50,-35},{-70,-15}})));
  PetriNets.ImmediateTransition T12(nIn=1, nOut=1, condition=lifting and blocking)
    "Partially closed to partially open" annotation (Placement(transformation(extent={{65,-45},{85,-25}})));
protected
  Boolean closing = not hot and not frozen;
  Boolean lifting = hot and not frozen;
equation
  opening = open.marking + blockedOpening*partiallyOpen.marking + passingOpening*partiallyClosed.marking;
  connect(open.outputs[1], T5.inputs[1])
    annotation (Line(points={{-135,0},{-150,0},{-150,70},{-84,70}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(open.outputs[2], T6.inputs[1])
    annotation (Line(points={{-135,0},{-150,0},{-150,-70},{-84,-70}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(partiallyOpen.outputs[1], T7.inputs[1])
    annotation (Line(points={{145,0},{170,0},{170,110},{84,110}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(partiallyOpen.outputs[2], T8.inputs[1])
    annotation (Line(points={{145,0},{170,0},{170,-110},{84,-110}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(closed.outputs[1], T9.inputs[1])
    annotation (Line(points={{10,70},{20,50},{20,25},{-56,25}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(closed.outputs[2], T10.inputs[1])
    annotation (Line(points={{10,70},{30,70},{45,35},{71,35}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(partiallyClosed.outputs[1], T11.inputs[1])
    annotation (Line(points={{10,-70},{20,-50},{20,-25},{-56,-25}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(partiallyClosed.outputs[2], T12.inputs[1])
    annotation (Line(points={{10,-70},{30,-70},{45,-35},{71,-35}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(T5.outputs[1], closed.inputs[1])
    annotation (Line(points={{-76,70},{-10,70}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(T6.outputs[1], partiallyClosed.inputs[1])
    annotation (Line(points={{-76,-70},{-10,-70}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(T7.outputs[1], closed.inputs[2])
    annotation (Line(points={{76,110},{-35,110},{-35,85},{-10,70}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(T8.outputs[1], partiallyClosed.inputs[2])
    annotation (Line(points={{76,-110},{-35,-110},{-35,-85},{-10,-70}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(T9.outputs[1], open.inputs[1])
    annotation (Line(points={{-64,25},{-90,25},{-115,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(T10.outputs[1], partiallyOpen.inputs[1])
    annotation (Line(points={{79,35},{100,35},{110,5},{125,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(T11.outputs[1], open.inputs[2])
    annotation (Line(points={{-64,-25},{-90,-25},{-115,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(T12.outputs[1], partiallyOpen.inputs[2])
    annotation (Line(points={{79,-35},{100,-35},{110,-5},{125,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  annotation (
    defaultComponentName="position",
    Icon(graphics={
      Polygon(points={{15,22},{85,-22},{85,22},{15,-22}}, fillColor={213,232,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-95,49},{0,71}}, textString="hot", textColor={95,95,95}, horizontalAlignment=TextAlignment.Left),
      Text(extent={{-95,9},{0,31}}, textString="blocking", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Left),
      Text(extent={{-95,-31},{0,-9}}, textString="passing", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Left),
      Text(extent={{-95,-71},{0,-49}}, textString="frozen", textColor={95,95,95},
        horizontalAlignment=TextAlignment.Left)}),
    Diagram(coordinateSystem(extent={{-210,-140},{220,140}})),
    Documentation(info="<html>
<p>Figure 5 of Vasilyev and others, drawn from the paper's text. A blocking or passing fault shows at the
next stroke. The two partial openings are assumed.</p>
</html>"));
end ValvePosition;
