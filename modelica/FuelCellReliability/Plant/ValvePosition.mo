within FuelCellReliability.Plant;
model ValvePosition "A valve opens when hot and closes when cold, as far as its faults allow"
  parameter Units.Fraction blockedOpening = 0.35 "Opening when partially open";
  parameter Units.Fraction passingOpening = 0.15 "Opening when partially closed";
  Signals.BooleanInput hot "The valve is told to open";
  Signals.BooleanInput blocking "It cannot open fully";
  Signals.BooleanInput passing "It cannot close fully";
  Signals.BooleanInput frozen "It cannot move";
  Signals.RealOutput opening(unit="1") "0 is closed and 1 is open";
  PetriNets.Place open(nIn=2, nOut=2) "Open";
  PetriNets.Place partiallyOpen(nIn=2, nOut=2) "Partially open";
  PetriNets.Place closed(nIn=2, nOut=2, startTokens=1) "Closed";
  PetriNets.Place partiallyClosed(nIn=2, nOut=2) "Partially closed";
  PetriNets.ImmediateTransition T5(nIn=1, nOut=1, condition=closing and not passing) "Open to closed";
  PetriNets.ImmediateTransition T6(nIn=1, nOut=1, condition=closing and passing) "Open to partially closed";
  PetriNets.ImmediateTransition T7(nIn=1, nOut=1, condition=closing and not passing) "Partially open to closed";
  PetriNets.ImmediateTransition T8(nIn=1, nOut=1, condition=closing and passing)
    "Partially open to partially closed";
  PetriNets.ImmediateTransition T9(nIn=1, nOut=1, condition=lifting and not blocking) "Closed to open";
  PetriNets.ImmediateTransition T10(nIn=1, nOut=1, condition=lifting and blocking) "Closed to partially open";
  PetriNets.ImmediateTransition T11(nIn=1, nOut=1, condition=lifting and not blocking) "Partially closed to open";
  PetriNets.ImmediateTransition T12(nIn=1, nOut=1, condition=lifting and blocking)
    "Partially closed to partially open";
protected
  Boolean closing = not hot and not frozen;
  Boolean lifting = hot and not frozen;
equation
  opening = open.marking + blockedOpening*partiallyOpen.marking + passingOpening*partiallyClosed.marking;
  connect(open.outputs[1], T5.inputs[1]);
  connect(open.outputs[2], T6.inputs[1]);
  connect(partiallyOpen.outputs[1], T7.inputs[1]);
  connect(partiallyOpen.outputs[2], T8.inputs[1]);
  connect(closed.outputs[1], T9.inputs[1]);
  connect(closed.outputs[2], T10.inputs[1]);
  connect(partiallyClosed.outputs[1], T11.inputs[1]);
  connect(partiallyClosed.outputs[2], T12.inputs[1]);
  connect(T5.outputs[1], closed.inputs[1]);
  connect(T6.outputs[1], partiallyClosed.inputs[1]);
  connect(T7.outputs[1], closed.inputs[2]);
  connect(T8.outputs[1], partiallyClosed.inputs[2]);
  connect(T9.outputs[1], open.inputs[1]);
  connect(T10.outputs[1], partiallyOpen.inputs[1]);
  connect(T11.outputs[1], open.inputs[2]);
  connect(T12.outputs[1], partiallyOpen.inputs[2]);
  annotation (
    Documentation(info="<html>
<p>Figure 5 of Vasilyev and others, drawn from the paper's text. A blocking or passing fault shows at the
next stroke. The two partial openings are assumed.</p>
</html>"));
end ValvePosition;
