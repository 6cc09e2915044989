"""Finds what the seed can change before the first random event."""

from pyfmi_driver.compiler.embedded import expressions as x
from pyfmi_driver.compiler.embedded.backend.blocks import Assign, Block, flattened
from pyfmi_driver.compiler.embedded.backend.plan import Plan, spread


def seeded_symbols(plan: Plan) -> set[str] | None:
    """The symbols that depend on the parameter ``seed`` other than through a timer that has run out.

    ``None`` if the solver can feel one of them, so that runs with different seeds have nothing in common.
    """
    seed = plan.model.variables.get("seed")
    if seed is None or seed.kind != "parameter" or not plan.timers:
        return None
    timers = set(plan.timers)
    blocks: list[Block] = [
        *flattened(plan.initialization),
        *plan.event_blocks,
        *(b for s in plan.stages for b in s),
    ]
    blocks += [
        Assign(x.pre_name(name), x.symbol(name)) for block in plan.event_blocks for name in block.targets
    ]
    seeded = {"seed"}
    spread(seeded, [(block, block.reads) for block in blocks if block.targets[0] not in timers])
    nominals = [nominal for name in plan.states if (nominal := plan.model.variables[name].nominal)]
    felt = plan.continuous.union(
        map(x.der_name, plan.states),
        *(expression.symbols for expression in (*plan.indicators, *nominals)),
        *(action.symbols for action in plan.step_actions),
    )
    return seeded if seeded.isdisjoint(felt) else None
