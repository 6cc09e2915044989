"""The structure of PNlib's deterministic test nets, in our components.

A net is its chains of arcs, the classes of its places (P) and transitions (T), and what departs from them.
"""

from collections import Counter
from itertools import pairwise

DISCRETE = ("Place", "DelayedTransition")
CONTINUOUS = ("ContinuousPlace", "ContinuousTransition")
HYBRID = ("ContinuousPlace", "DelayedTransition")


def net(classes, chains, **nodes):
    """A node is given by its modifiers, or as ``Class(modifiers)``. Names that start with A are special arcs."""
    arcs_in, arcs_out, connections = Counter(), Counter(), []
    for chain in chains.split():
        nodes = dict.fromkeys(chain.split(">"), "") | nodes
        for start, end in pairwise(chain.split(">")):
            arcs_out[start] += 1
            arcs_in[end] += 1
            tail = "transition" if start[0] == "A" else f"outputs[{arcs_out[start]}]"
            head = "place" if end[0] == "A" else f"inputs[{arcs_in[end]}]"
            connections.append(f"connect({start}.{tail}, {end}.{head});")
    lines = []
    for name, text in nodes.items():
        kind, modifiers = text[:-1].split("(", 1) if text[:1].isupper() else (classes[name[0] == "T"], text)
        sizes = [] if name[0] == "A" else [f"nIn={arcs_in[name]}", f"nOut={arcs_out[name]}"]
        lines.append(f"{kind} {name}({', '.join(filter(None, [*sizes, modifiers]))});")
    return "\n".join(["import FuelCellReliability.PetriNets.*;", *lines, "equation", *connections])


def four_arcs(more_chains, place):
    return net(
        CONTINUOUS,
        f"P1>A1>T1>P2 P3>A2>T2>P4 P5>A3>T3>P6 P7>A4>T4>P8 {more_chains}",
        **dict.fromkeys(("P1", "P3", "P5", "P7"), place),
        A1="TestArc(strict=true)",
        A2="TestArc()",
        A3="InhibitorArc()",
        A4="InhibitorArc(strict=true)",
    )


def one_arc(classes, arc):
    start = "startTokens=5" if classes is DISCRETE else "startMarking=5"
    return net(classes, "P1>T1>P2 P1>A1>T2>P3", P1=start, A1=arc)


def double_arcs(classes, inhibitor, test):
    """PNlib's double arc is a reading arc beside an ordinary one."""
    start = "startTokens=5" if classes is DISCRETE else "startMarking=5"
    return net(classes, "P1>T2>P3 P1>T1>P2 P1>A1>T1 P1>A2>T2", P1=start, A1=inhibitor, A2=test)


FORK, JOIN = "T3>P1>T1>P2 P1>T2>P3", "P2>T2>P1>T1 P3>T3>P1"
FIVE_TOKENS = "Place(startTokens=5)"
MIXED_FORK = net(
    CONTINUOUS, FORK, P1="startMarking=2", T1="maximumSpeed=2", T2="DelayedTransition()", P3="Place()"
)

NETS = {
    "ConTest.Conflict": net(CONTINUOUS, "T1>P1>T2>P2 P1>T3>P3", T2="maximumSpeed=2"),
    "ConTest.ConflictLoop": net(
        CONTINUOUS,
        "T1>P1>T2>P2>T1 P1>T3>P3>T1",
        T1="inputWeights={2, 1}, outputWeights={3}",
        T2="maximumSpeed=4",
        T3="maximumSpeed=2",
        P2="startMarking=2",
        P3="startMarking=1",
    ),
    "ConTest.LoopAndArcweight": net(
        CONTINUOUS, "P1>T1>P1 T1>P2", P1="startMarking=1", T1="inputWeights={3}, outputWeights={2, 2}"
    ),
    "ConTest.PCtoTC": net(CONTINUOUS, "P1>T1", P1="startMarking=1"),
    "ConTest.PCtoTCfunction": net(CONTINUOUS, "P1>T1", P1="startMarking=1", T1="takes={P1.marking}"),
    "ConTest.SinglePC": net(CONTINUOUS, "P1"),
    "ConTest.Speed": net(
        CONTINUOUS,
        "T1>P1 T2>P1>T3>P2",
        T1="maximumSpeed=2",
        T2="outputWeights={2}",
        T3="inputWeights={4}, outputWeights={4}",
    ),
    "ConTest.TCtoPC": net(CONTINUOUS, "T1>P1"),
    "ConTest.TCtoPCfunction": net(CONTINUOUS, "T1>P1", P1="startMarking=1", T1="gives={P1.marking}"),
    "ConTest.ZeroArcWeight": net(
        CONTINUOUS, "P1>T1 P2>T1>P3", P2="startMarking=10", T1="inputWeights={0, 1}"
    ),
    "ConTest.ZeroPlace": net(CONTINUOUS, "T1>P1>T2>P2"),
    "DisTest.ConflictPrio": net(DISCRETE, FORK, P1="startTokens=2"),
    "DisTest.DisLoopAndArcweight": net(
        DISCRETE, "P1>T1>P1", P1="startTokens=2", T1="inputWeights={2}, outputWeights={3}"
    ),
    "DisTest.FiveTimes": net(
        DISCRETE,
        "T6>P1>T1>P2 T6>P3>T2>P4 T6>P5>Tstart>Pbusy>T3>P6 T6>P7>T4>P8 T6>P9>T5>P10",
        **dict.fromkeys(("P1", "P3", "P5", "P7"), "startTokens=3"),
        T2="ScheduledTransition(times={1, 3, 4, 5, 6, 9})",
        Tstart="ImmediateTransition()",
        Pbusy="BoundedPlace(capacity=1)",
        T4="ClockedTransition(firstTick=2)",
        T5="ContinuousTransition()",
        T6="ScheduledTransition(times={5.5}, outputWeights=fill(3, 5))",
        P9="ContinuousPlace(startMarking=3)",
        P10="ContinuousPlace()",
    ),
    "DisTest.InputConflictPrio": net(
        DISCRETE, JOIN, P1="BoundedPlace(capacity=2)", P2=FIVE_TOKENS, P3=FIVE_TOKENS
    ),
    "DisTest.NoInputConflict": net(
        DISCRETE, "T1>P1 T2>P1", P1="BoundedPlace(capacity=1)", T2="delay=2, priority=0"
    ),
    "DisTest.OutputConflictPrio": net(DISCRETE, FORK, P1="BoundedPlace(startTokens=2, minimum=2)"),
    "DisTest.PDtoTD": net(DISCRETE, "P1>T1", P1="startTokens=10"),
    "DisTest.PDtoTDfunction": net(DISCRETE, "P1>T1", P1="startTokens=10", T1="takes={P1.tokens}"),
    "DisTest.PDtoTT": net(DISCRETE, "P1>T1", P1="startTokens=10", T1="ClockedTransition()"),
    "DisTest.PrioTest": net(
        DISCRETE,
        "T1>P1>T2>P2 P1>T3>P3 P1>T4>P4 P1>T5>P5",
        P1="startTokens=1",
        **{f"P{k}": "BoundedPlace(capacity=1)" for k in range(2, 6)},
        **{f"T{k}": f"priority={6 - k}" for k in range(2, 6)},
    ),
    "DisTest.SinglePD": net(DISCRETE, "P1"),
    "DisTest.TDtoPD": net(DISCRETE, "T1>P1"),
    "DisTest.TDtoPDfunction": net(DISCRETE, "T1>P1", P1="startTokens=1", T1="gives={P1.tokens}"),
    "DisTest.TEnoInput": net(DISCRETE, "T2>P1", T2="ScheduledTransition(times={0.5, 2.5, 2.8})"),
    "DisTest.TEtest": net(
        DISCRETE,
        "P2>T2>P1>T1>P2",
        P2="startTokens=1",
        T1="ScheduledTransition(times={1, 2, 3})",
        T2="ScheduledTransition(times={0.5, 2.5, 2.8})",
    ),
    "DisTest.TTcircle": net(
        DISCRETE,
        "P1>T1>P2>T2>P1",
        P1="startTokens=1",
        T1="ClockedTransition(firstTick=0)",
        T2="ClockedTransition(period=2, firstTick=1.5)",
    ),
    "DisTest.TTtoPD": net(DISCRETE, "T1>P1", T1="ClockedTransition()"),
    "DisTest.Ttest": net(
        ("Place", "ImmediateTransition"),
        "T2>P1>T1>P2>T3>P3 P2>T4>P4",
        T1="inputWeights={2}, outputWeights={3}",
        T2="ScheduledTransition(times={1, 2, 3, 4})",
        **dict.fromkeys(("T3", "T4"), "inputWeights={2}, outputWeights={2}"),
    ),
    "ExtTest.ArcswithPCtoTC": four_arcs("", "startMarking=1"),
    "ExtTest.ArcswithPCtoTC2": four_arcs("T5>P1 T5>P3 T5>P5 T5>P7", "capacity=1"),
    "ExtTest.ArcswithPCtoTC3": four_arcs("P1>T5 P3>T5 P5>T5 P7>T5", "minimum=1, startMarking=2"),
    "ExtTest.DoubleArcwithPCtoTC": double_arcs(
        CONTINUOUS, "InhibitorArc(weight=3)", "TestArc(weight=2, strict=true)"
    ),
    "ExtTest.DoubleArcwithPTtoTD": double_arcs(
        DISCRETE, "InhibitorArc(weight=3)", "TestArc(weight=2, strict=true)"
    ),
    "ExtTest.DoubleArcwithPTtoTD2": double_arcs(
        DISCRETE, "InhibitorArc(weight=3, strict=true)", "TestArc(weight=2)"
    ),
    "ExtTest.IATest": net(
        CONTINUOUS,
        "T2>P1>T1>P2>A2>T3>P3 P1>A1>T1 P1>T3",
        P1="startMarking=2",
        P2="startMarking=1",
        T2="maximumSpeed=1.5",
        T3="maximumSpeed=2, inputWeights={1, 2}",
        A1="InhibitorArc()",
        A2="InhibitorArc(weight=2)",
    ),
    "ExtTest.IAwithPCtoTC": one_arc(CONTINUOUS, "InhibitorArc(weight=3)"),
    "ExtTest.IAwithPDtoTD": one_arc(DISCRETE, "InhibitorArc(weight=3)"),
    "ExtTest.IAwithPDtoTD2": one_arc(DISCRETE, "InhibitorArc(weight=3, strict=true)"),
    "ExtTest.NoTokens": net(
        CONTINUOUS,
        "P1>T1>P4 P2>T1 P2>A1>T2>P4 P3>T2",
        **dict.fromkeys(("P1", "P2", "P3"), "startMarking=5"),
        A1="InhibitorArc()",
    ),
    "ExtTest.TATest": net(
        CONTINUOUS,
        "T2>P1>T1>P2>A2>T3 P1>A1>T1 P1>T3",
        T2="maximumSpeed=1.5",
        T3="inputWeights={1, 2}",
        A1="TestArc(strict=true)",
        A2="TestArc(weight=2, strict=true)",
    ),
    "ExtTest.TAwithPCtoTC": one_arc(CONTINUOUS, "TestArc(weight=3, strict=true)"),
    "ExtTest.TAwithPDtoTD": one_arc(DISCRETE, "TestArc(weight=3, strict=true)"),
    "ExtTest.TAwithPDtoTD2": one_arc(DISCRETE, "TestArc(weight=3)"),
    "ExtTest.TAwithWeaklyActivation": net(
        CONTINUOUS,
        "T1>P1>T2>P2 P1>A1>T2 P1>T3",
        P1="startMarking=4",
        P2="capacity=3",
        T1="maximumSpeed=if time > 2 then 2 else 1",
        T3="maximumSpeed=if time > 3 then 2 else 0",
        A1="TestArc(weight=5, strict=true)",
    ),
    "HybTest.ConflictPrio": net(DISCRETE, FORK, P1="ContinuousPlace(startMarking=2)"),
    "HybTest.ConflictType3": MIXED_FORK,
    "HybTest.ConflictType4": net(
        CONTINUOUS,
        "P1>T2>P2 P3>T1>P4 P5>T2 P5>T1",
        P1="startMarking=10",
        P3="startMarking=10",
        P5="Place(startTokens=1)",
    ),
    "HybTest.HybLoopAndArcweight": net(
        HYBRID, "P1>T1>P1", P1="startMarking=2", T1="inputWeights={1.5}, outputWeights={2.5}"
    ),
    "HybTest.InputConflictPrio": net(HYBRID, JOIN, P1="capacity=2", P2=FIVE_TOKENS, P3=FIVE_TOKENS),
    "HybTest.InputConflictType3": net(
        CONTINUOUS,
        JOIN,
        P1="capacity=2",
        P2=FIVE_TOKENS,
        P3="startMarking=5",
        T2="DelayedTransition()",
        T3="maximumSpeed=2",
    ),
    "HybTest.OutputConflictPrio": net(DISCRETE, FORK, P1="ContinuousPlace(startMarking=4, minimum=2)"),
    "HybTest.OutputConflictType3": MIXED_FORK,
    "HybTest.PCtoTD": net(HYBRID, "P1>T1", P1="startMarking=8"),
    "HybTest.PCtoTDfunction": net(HYBRID, "P1>T1", P1="startMarking=5", T1="takes={P1.marking}"),
    "HybTest.TCwithPD": net(
        CONTINUOUS,
        "P1>T1>P2 P3>T1",
        P1="startMarking=10",
        P3="Place(startTokens=10)",
        T1="inputWeights={2, 1}",
    ),
    "HybTest.TDtoPC": net(HYBRID, "T1>P1"),
    "HybTest.TDtoPCfunction": net(HYBRID, "T1>P1", P1="startMarking=5", T1="gives={P1.marking}"),
}
