package RareCases "Models whose rare failures have known probabilities"
  import FuelCellReliability.PetriNets.*;
  import FuelCellReliability.Plant;
  constant Real hour = 3600;

  model Cluster "Below the minimum service at 20 h"
    extends Plant.Validation.WorkstationCluster;
    output Boolean failed = belowMinimum and time >= 20*hour;
  end Cluster;

  model Tandem "Two queues in series"
    parameter Integer seed = 1;
    parameter Integer c = 12;
    BoundedPlace queue1(nIn=1, nOut=1, capacity=c);
    Place queue2(nIn=1, nOut=1, startTokens=1);
    ExponentialTransition arrive(nOut=1, rate=3, seed=seed);
    ExponentialTransition move(nIn=1, nOut=1, rate=2, seed=seed);
    ExponentialTransition leave(nIn=1, rate=6, seed=seed);
    output Boolean failed = queue2.tokens >= c;
  equation
    connect(arrive.outputs[1], queue1.inputs[1]);
    connect(queue1.outputs[1], move.inputs[1]);
    connect(move.outputs[1], queue2.inputs[1]);
    connect(queue2.outputs[1], leave.inputs[1]);
  end Tandem;

  model Part "Fails once"
    parameter Integer seed;
    parameter Real shape = 1;
    parameter Real scale = 1;
    Place up(nOut=1, startTokens=1);
    Place down(nIn=1);
    WeibullTransition failure(nIn=1, nOut=1, shape=shape, scale=scale, seed=seed);
  equation
    connect(up.outputs[1], failure.inputs[1]);
    connect(failure.outputs[1], down.inputs[1]);
  end Part;

  model PriorityAnd "Three groups of four parts, of which the third goes down last"
    parameter Integer seed = 1;
    Part a[4](each seed=seed);
    Part b[4](each seed=seed);
    Part c[4](each seed=seed);
    output Boolean failed(start=false, fixed=true);
  equation
    when sum(c.down.tokens) == 4 then
      failed = sum(a.down.tokens) + sum(b.down.tokens) == 8;
    end when;
  end PriorityAnd;

  model ColdStandby "Three units that wear out run one after the other"
    parameter Integer seed = 1;
    Part first(shape=1.5, scale=1000*hour, seed=seed);
    Part second(shape=2.5, scale=800*hour, failure(condition=first.down.marked), seed=seed);
    Part third(shape=0.8, scale=2000*hour, failure(condition=second.down.marked), seed=seed);
    output Boolean failed = third.down.marked;
  end ColdStandby;

  model ThreeWays "One very rare fault, two rare ones, or four common ones, beside one that does no harm"
    parameter Integer seed = 1;
    Part single(scale=1e7, seed=seed);
    Part pair[2](each scale=3000, each seed=seed);
    Part four[4](each scale=55, each seed=seed);
    Part harmless(scale=100, seed=seed);
    output Boolean failed = single.down.marked or sum(pair.down.tokens) == 2 or sum(four.down.tokens) == 4;
  end ThreeWays;

  model Redundant "Quick repairs in a long mission"
    parameter Integer seed = 1;
    Plant.KOutOfN group(n=3, k=1, meanTimeToFailure=10000*hour, meanTimeToRepair=10*hour, seed=seed);
    output Boolean failed = group.down;
  end Redundant;

  model Unit "Fails and is repaired"
    parameter Integer seed;
    parameter Real failureRate;
    parameter Real repairRate;
    Place up(nIn=1, nOut=1, startTokens=1);
    Place down(nIn=1, nOut=1);
    ExponentialTransition failure(nIn=1, nOut=1, rate=failureRate, seed=seed);
    ExponentialTransition repair(nIn=1, nOut=1, rate=repairRate, seed=seed);
  equation
    connect(up.outputs[1], failure.inputs[1]);
    connect(failure.outputs[1], down.inputs[1]);
    connect(down.outputs[1], repair.inputs[1]);
    connect(repair.outputs[1], up.inputs[1]);
  end Unit;

  model HiddenWays "Beside a single fault: a repair that outlasts a battery, and a dozen common shocks"
    parameter Integer seed = 1;
    ExponentialTransition burst(rate=1e-12, seed=seed);
    Unit grid(failureRate=1e-5, repairRate=1, seed=seed);
    DelayedTransition batteryEmpties(delay=16, condition=grid.down.marked);
    ExponentialTransition shock(rate=1e-3, seed=seed);
    output Boolean failed = burst.firings > 0 or batteryEmpties.firings > 0 or shock.firings >= 12;
  end HiddenWays;

  model Bystander "A pair with quick repairs, beside a unit whose outages do no harm"
    parameter Integer seed = 1;
    Unit pair[2](each failureRate=1e-5, each repairRate=10, each seed=seed);
    Unit harmless(failureRate=0.003, repairRate=0.003, seed=seed);
    output Boolean failed = sum(pair.down.tokens) == 2;
  end Bystander;

  model Tank "The heated tank, with rarer faults"
    extends FuelCellReliability.CaseStudies.HeatedTank(
      pump1(failureRate=cut/(438*hour)), pump2(failureRate=cut/(350*hour)), valve(failureRate=cut/(640*hour)));
    parameter Real cut = 1;
    output Boolean failed = overheated.marked;
  end Tank;

  model FourBranches
    parameter Real x = 0;
    parameter Real y = 0;
    output Real margin = min(3 + 0.1*(x - y)^2 - abs(x + y)/sqrt(2), 7/sqrt(2) - abs(x - y));
  end FourBranches;

  model TenInputs
    parameter Real x[10] = zeros(10);
    output Real margin = 5*sqrt(10) - sum(x);
  end TenInputs;

  model UnlikeScales "The margin that is far the greater in most runs is the likelier to be lost"
    parameter Real x[20] = zeros(20);
    output Real margin = min(1000*(4.7 - x[1]), 5.2 - x[2]);
  end UnlikeScales;
end RareCases;
