within FuelCellReliability.Plant;
model Sensor "A sensor that fails high or low, unnoticed until an inspection"
  extends Icons.Box;
  extends Icons.Die;
  parameter Integer seed "The model's seed: enter seed" annotation (choices(choice=seed "The model's seed"));
  parameter Units.Time meanTimeToFailure(min=0) = 2000*Constants.hour "Mean time from repair to failure";
  parameter Units.Time meanTimeToRepair(min=0) = Constants.hour "Mean duration of a repair";
  parameter Units.Fraction highShare = 0.5 "Share of the failures that read high";
  parameter Real highGain(unit="1") = 1.25 "Reading over true value when it reads high";
  parameter Real lowGain(unit="1") = 0.8 "Reading over true value when it reads low";
  Signals.RealInput actual "True value"
    annotation (Placement(transformation(extent={{-180,10},{-160,30}}),
      iconTransformation(extent={{-120,-10},{-100,10}})));
  Signals.BooleanInput inspecting "True during an inspection"
    annotation (Placement(transformation(extent={{-180,-30},{-160,-10}}),
      iconTransformation(extent={{-120,-70},{-100,-50}})));
  Signals.RealOutput reading "Measured value"
    annotation (Placement(transformation(extent={{110,-10},{130,10}}),
      iconTransformation(extent={{100,-10},{120,10}})));
  PetriNets.Place up(nIn=2, nOut=2, startTokens=1) "Working"
    annotation (Placement(transformation(extent={{-125,-10},{-105,10}})));
  PetriNets.Place high(nIn=1, nOut=1) "Reads high" annotation (Placement(transformation(extent={{-10,40},{10,60}})));
  PetriNets.Place low(nIn=1, nOut=1) "Reads low" annotation (Placement(transformation(extent={{-10,-60},{10,-40}})));
  PetriNets.Place revealed(nIn=1, nOut=2) "Under repair"
    annotation (Placement(transformation(extent={{5,-10},{25,10}})));
  PetriNets.ExponentialTransition failHigh(nIn=1, nOut=1, rate=highShare/meanTimeToFailure, seed=seed)
    "Starts to read high" annotation (Placement(transformation(extent={{-70,40},{-50,60}})));
  PetriNets.ExponentialTransition failLow(nIn=1, nOut=1, rate=(1 - highShare)/meanTimeToFailure, seed=seed)
    "Starts to read low" annotation (Placement(transformation(extent={{-70,-60},{-50,-40}})));
  PetriNets.ImmediateTransition detection(nOut=1, condition=inspecting and not up.marked and not revealed.marked)
    "The failure is found" annotation (Placement(transformation(extent={{-50,-10},{-30,10}})));
  PetriNets.ExponentialTransition repairHigh(nIn=2, nOut=1, rate=1/meanTimeToRepair, seed=seed) "The repair ends"
    annotation (Placement(transformation(extent={{60,40},{80,60}})));
  PetriNets.ExponentialTransition repairLow(nIn=2, nOut=1, rate=1/meanTimeToRepair, seed=seed) "The repair ends"
    annotation (Placement(transformation(extent={{60,-60},{80,-40}})));
initial equation
  assert(meanTimeToFailure > 0 and meanTimeToRepair > 0, "The mean times of a unit must be positive.");
equation
  reading = actual*(if high.marked then highGain elseif low.marked then lowGain else 1);
  connect(up.outputs[1], failHigh.inputs[1])
    annotation (Line(points={{-105,0},{-85,50},{-64,50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(up.outputs[2], failLow.inputs[1])
    annotation (Line(points={{-105,0},{-85,-50},{-64,-50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(failHigh.outputs[1], high.inputs[1])
    annotation (Line(points={{-56,50},{-10,50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(failLow.outputs[1], low.inputs[1])
    annotation (Line(points={{-56,-50},{-10,-50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(detection.outputs[1], revealed.inputs[1])
    annotation (Line(points={{-36,0},{5,0}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(high.outputs[1], repairHigh.inputs[1])
    annotation (Line(points={{10,50},{66,50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(low.outputs[1], repairLow.inputs[1])
    annotation (Line(points={{10,-50},{66,-50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(revealed.outputs[1], repairHigh.inputs[2])
    annotation (Line(points={{25,0},{50,40},{66,50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(revealed.outputs[2], repairLow.inputs[2])
    annotation (Line(points={{25,0},{50,-40},{66,-50}}, arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  connect(repairHigh.outputs[1], up.inputs[1])
    annotation (Line(points={{74,50},{95,50},{95,80},{-140,80},{-140,0},{-125,0}}, arrow={Arrow.None,Arrow.Filled},
      arrowSize=4));
  connect(repairLow.outputs[1], up.inputs[2])
    annotation (Line(points={{74,-50},{95,-50},{95,-80},{-140,-80},{-140,0},{-125,0}},
      arrow={Arrow.None,Arrow.Filled}, arrowSize=4));
  annotation (
    Icon(graphics={
      Ellipse(extent={{-55,-55},{55,55}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Line(points={{0,0},{30,38}}),
      Ellipse(extent={{-7,-7},{7,7}}, fillPattern=FillPattern.Solid),
      Line(points={{-90,0},{-55,0}}),
      Line(points={{55,0},{90,0}})}),
    Diagram(coordinateSystem(extent={{-200,-90},{150,90}})),
    Documentation(info="<html>
<p>The reading stays wrong until the repair ends. Places P6 to P9 of Fecarotti and Andrews, with the mean times
of their Table 1. The gains and the share are assumed.</p>
</html>"));
end Sensor;
