within FuelCellReliability.CaseStudies;
model SeriesSystemStudy "Three subsystems in series, of which only the stack is repaired"
  parameter Integer seed = 1 "Seed of the random numbers";
  parameter Units.Rate stackRate(min=0) = 1e-4/3600 "Failure rate of the stack";
  parameter Units.Rate repairRate(min=0) = 1/(168*3600) "Repair rate of the stack";
  parameter Units.Rate converterRate(min=0) = 8.453e-6/3600 "Failure rate of the converters";
  parameter Units.Rate storageRate(min=0) = 8.453e-6/3600 "Failure rate of the storage";
  output Integer state = stackDown.tokens + 2*converterDown.tokens + 4*storageDown.tokens
    "0 if all work; the stack adds 1 when down, the converters 2 and the storage 4";
  output Integer failures = stackFailure.firings + converterFailure.firings + storageFailure.firings
    "Failures of subsystems so far";
  PetriNets.Place stackUp(nIn=1, nOut=1, startTokens=1) "The stack works";
  PetriNets.Place stackDown(nIn=1, nOut=1) "The stack is under repair";
  PetriNets.Place converterUp(nOut=1, startTokens=1) "The converters work";
  PetriNets.Place converterDown(nIn=1) "The converters have failed";
  PetriNets.Place storageUp(nOut=1, startTokens=1) "The storage works";
  PetriNets.Place storageDown(nIn=1) "The storage has failed";
  PetriNets.ExponentialTransition stackFailure(nIn=1, nOut=1, rate=stackRate, seed=seed) "The stack fails";
  PetriNets.ExponentialTransition stackRepair(nIn=1, nOut=1, rate=repairRate, seed=seed) "The repair ends";
  PetriNets.ExponentialTransition converterFailure(nIn=1, nOut=1, rate=converterRate, seed=seed)
    "The converters fail";
  PetriNets.ExponentialTransition storageFailure(nIn=1, nOut=1, rate=storageRate, seed=seed)
    "The storage fails";
equation
  connect(stackUp.outputs[1], stackFailure.inputs[1]);
  connect(stackFailure.outputs[1], stackDown.inputs[1]);
  connect(stackDown.outputs[1], stackRepair.inputs[1]);
  connect(stackRepair.outputs[1], stackUp.inputs[1]);
  connect(converterUp.outputs[1], converterFailure.inputs[1]);
  connect(converterFailure.outputs[1], converterDown.inputs[1]);
  connect(storageUp.outputs[1], storageFailure.inputs[1]);
  connect(storageFailure.outputs[1], storageDown.inputs[1]);
  annotation (
    experiment(StopTime=28800000, Interval=288000, Tolerance=1e-6),
    Documentation(info="<html>
<p>The eight-state system of Benchouia, Madi and Benadja, <em>La fiabilit&eacute; pr&eacute;visionnelle d'une
pile &agrave; combustible de type PEMFC</em>. A subsystem can fail while another is down.
<code>converterRate + storageRate</code> is calibrated to the paper's 0.8735 at 8000 h. All else is assumed.</p>
</html>"));
end SeriesSystemStudy;
