within FuelCellReliability.Plant;
model CoolantLoop "Coolant flow from a valve's opening, with a reservoir that a leak drains"
  parameter Units.MassFlow fullFlow(min=0) = 0.012 "Flow through the open valve from a full reservoir";
  parameter Units.Time drainTime(min=0) = 100*Constants.hour "Time in which a leak loses 63 % of the coolant";
  Signals.RealInput opening(unit="1") "0 is closed and 1 is open";
  Signals.RealInput leakage(unit="1") "1 while coolant leaks";
  Signals.RealOutput massFlow(unit="kg/s") "Mass flow of coolant";
  BondGraphs.C reservoir(capacitance=drainTime, eStart=1) "Its effort is the share of coolant left";
  BondGraphs.MG leak "Drains the reservoir";
equation
  massFlow = fullFlow*opening*reservoir.e;
  connect(reservoir.port, leak.port);
  connect(leakage, leak.conductance);
  annotation (
    Documentation(info="<html>
<p>The pump delivers in proportion to the coolant that is left. Nothing refills it.</p>
</html>"));
end CoolantLoop;
