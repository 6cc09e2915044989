within FuelCellReliability.CaseStudies;
model SeriesSystemStudy "Three subsystems in series, of which only the stack is repaired"
  extends Icons.Example;
  parameter Integer seed = 1 "Seed of the random numbers";
  parameter Units.Rate stackRate(min=0) = 1e-4/3600 "Failure rate of the stack";
  parameter Units.Rate repairRate(min=0) = 1/(168*3600) "Repair rate of the stack";
  parameter Units.Rate converterRate(min=0) = 8.453e-6/3600 "Failure rate of the converters";
  parameter Units.Rate storageRate(min=0) = 8.453e-6/3600 "Failure rate of the storage";
  output Integer state = stackDown.tokens + 2*converterDown.tokens + 4*storageDown.tokens
    "0 if all work; the stack adds 1 when down, the converters 2 and the storage 4";
  output Integer failures = stackFailure.firings + converterFailure.firings + storageFailure.firings
    "Failures of subsystems so far";
  PetriNets.Place stackUp(nIn=1, nOut=1, startTokens=1) "The stack works"
    annotation (Placement(transformation(extent={{-70,15},{-50,35}})));
  PetriNets.Place stackDown(nIn=1, nOut=1) "The stack is under repair"
    annotation (Placement(transformation(extent={{50,15},{70,35}})));
  PetriNets.Place converterUp(nOut=1, startTokens=1) "The converters work"
    annotation (Placement(transformation(extent={{-70,-30},{-50,-10}})));
  PetriNets.Place converterDown(nIn=1) "The converters have failed"
    annotation (Placement(transformation(extent={{50,-30},{70,-10}})));
  PetriNets.Place storageUp(nOut=1, startTokens=1) "The storage works"
    annotation (Placement(transformation(extent={{-70,-75},{-50,-55}})));
  PetriNets.Place storageDown(nIn=1) "The storage has failed"
    annotation (Placement(transformation(extent={{50,-75},{70,-55}})));
  PetriNets.ExponentialTransition stackFailure(nIn=1, nOut=1, rate=stackRate, seed=seed) "The stack fails"
    annotation (Placement(transformation(extent={{-10,15},{10,35}})));
  PetriNets.ExponentialTransition stackRepair(nIn=1, nOut=1, rate=repairRate, seed=seed) "The repair ends"
    annotation (Placement(transformation(extent={{10,60},{-10,80}})));
  PetriNets.ExponentialTransition converterFailure(nIn=1, nOut=1, rate=converterRate, seed=seed)
    "The converters fail" annotation (Placement(transformation(extent={{-10,-30},{10,-10}})));
  PetriNets.ExponentialTransition storageFailure(nIn=1, nOut=1, rate=storageRate, seed=seed)
    "The storage fails" annotation (Placement(transformation(extent={{-10,-75},{10,-55}})));
equation
  connect(stackUp.outputs[1], stackFailure.inputs[1])
    annotation (Line(points={{-50,25},{-4,25}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(stackFailure.outputs[1], stackDown.inputs[1])
    annotation (Line(points={{4,25},{50,25}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(stackDown.outputs[1], stackRepair.inputs[1])
    annotation (Line(points={{70,25},{85,25},{85,70},{4,70}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(stackRepair.outputs[1], stackUp.inputs[1])
    annotation (Line(points={{-4,70},{-85,70},{-85,25},{-70,25}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(converterUp.outputs[1], converterFailure.inputs[1])
    annotation (Line(points={{-50,-20},{-4,-20}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(converterFailure.outputs[1], converterDown.inputs[1])
    annotation (Line(points={{4,-20},{50,-20}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(storageUp.outputs[1], storageFailure.inputs[1])
    annotation (Line(points={{-50,-65},{-4,-65}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(storageFailure.outputs[1], storageDown.inputs[1])
    annotation (Line(points={{4,-65},{50,-65}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  annotation (
    Diagram(coordinateSystem(extent={{-100,-90},{100,100}})),
    experiment(StopTime=28800000, Interval=288000, Tolerance=1e-6),
    Documentation(info="<html>
<p>The eight-state system of Benchouia, Madi and Benadja, <em>La fiabilit&eacute; pr&eacute;visionnelle d'une
pile &agrave; combustible de type PEMFC</em>. A subsystem can fail while another is down.
<code>converterRate + storageRate</code> is calibrated to the paper's 0.8735 at 8000 h. All else is assumed.</p>
</html>"));
end SeriesSystemStudy;
