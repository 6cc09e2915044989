within FuelCellReliability.FuelCell.Validation;
model Balances "Adds up the atoms and the energy that cross the stack's boundary"
  extends Icons.Example;
  Stack stack(startTemperature=313.15, coolantFlow=if time > 3000 then 0.01 else 0) "Starts cold and wet"
    annotation (Placement(transformation(extent={{-20,-20},{20,20}})));
  GasSupply supply(current=60) "Constant flows" annotation (Placement(transformation(extent={{-90,-20},{-50,20}})));
  BondGraphs.MSf load(flowRate=-40 - 15*sin(time/200)) "A varying current"
    annotation (Placement(transformation(extent={{55,0},{75,20}})));
  output Units.Amount netHydrogen(start=0, fixed=true) "Net hydrogen in, as H2, bound or not";
  output Units.Amount netOxygen(start=0, fixed=true) "Net oxygen in, as O, bound or not";
  output Units.Amount netNitrogen(start=0, fixed=true) "Net nitrogen in";
  output Units.Energy netEnergy(start=0, fixed=true, nominal=1e5) "Net energy in";
  Units.MolarFlow netWater "Water in less water out, liquid or not";
equation
  netWater = stack.fuel.f[2] + stack.air.f[3] - stack.anode.outflow[2] - stack.cathode.outflow[3]
    - stack.anode.condensation - stack.cathode.condensation;
  der(netHydrogen) = stack.fuel.f[1] - stack.anode.outflow[1] + netWater;
  der(netOxygen) = 2*(stack.air.f[1] - stack.cathode.outflow[1]) + netWater;
  der(netNitrogen) = stack.air.f[2] - stack.cathode.outflow[2];
  der(netEnergy) = stack.anode.enthalpyIn + stack.cathode.enthalpyIn - stack.anode.enthalpyOut
    - stack.cathode.enthalpyOut - stack.reaction.enthalpy*netWater - stack.power - stack.cooling.port.f
    - stack.toAmbient.f;
  connect(supply.fuel, stack.fuel)
    annotation (Line(points={{-50,10},{-20,10}}, thickness=0.5, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(supply.air, stack.air)
    annotation (Line(points={{-50,-10},{-20,-10}}, thickness=0.5, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  connect(stack.terminal, load.port)
    annotation (Line(points={{20,10},{55,10}}, arrow={Arrow.None,Arrow.Half}, arrowSize=6));
  annotation (
    Diagram(coordinateSystem(extent={{-110,-40},{90,40}})),
    experiment(StopTime=5000, Tolerance=1e-8),
    Documentation(info="<html>
<p>Each total equals the change in what the stack holds: gas, membrane water with its heat of formation, and
the heat in its mass.</p>
</html>"));
end Balances;
