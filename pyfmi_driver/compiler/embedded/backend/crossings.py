"""How a run learns that a held relation or rounding is about to change."""

from collections.abc import Mapping

from pyfmi_driver.compiler.embedded import expressions as x
from pyfmi_driver.compiler.embedded.expressions import Expr
from pyfmi_driver.compiler.embedded.model import Variable

# An indicator changes sign this far beyond the true crossing, so the relation has surely changed by then.
_OVERSHOOT = x.const(1e-12)


def as_timer(operation: Expr, continuous: set[str], number: int) -> Expr | None:
    """A relation between time and something discrete, as a timer whose end is known in advance."""
    if operation.op not in x.RELATIONS or operation.symbols & continuous != {"time"}:
        return None
    parts = x.linear_parts(x.sub(operation.args[1], operation.args[0]), frozenset(("time",)))
    slope = parts[0].get("time", x.ZERO) if parts else x.ZERO
    if parts is None or not slope.is_constant or slope.equals(0):
        return None
    reached = Expr("timer", "Boolean", (x.div(x.neg(parts[1]), slope),), number)
    return reached if slope.value > 0 else x.negate(reached)


def indicators(held: Expr, guard: Expr, operation: Expr, variables: Mapping[str, Variable]) -> list[Expr]:
    """Functions that keep their signs for as long as ``held`` equals ``operation``."""
    nominals = [variables[name].nominal for name in operation.symbols if name in variables]
    scale = min([1.0] + [abs(n.value) for n in nominals if n is not None and n.is_constant])

    def slack(*sides: Expr) -> Expr:
        size = x.combine("add", [x.apply("abs", side) for side in sides], x.ZERO)
        return x.mul(_OVERSHOOT, x.add(size, x.const(scale)))

    if operation.op in x.RELATIONS:
        low, high = operation.args
        found = [x.add(x.sub(high, low), x.mul(x.choose(held, x.ONE, x.const(-1)), slack(low, high)))]
    else:
        (value,) = operation.args
        bottom, top = held, x.add(held, x.ONE)
        if operation.op == "trunc":
            bottom = x.choose(x.apply("lt", x.ZERO, held), held, x.sub(held, x.ONE))
            top = x.choose(x.apply("lt", held, x.ZERO), held, top)
        found = [x.add(x.sub(value, bottom), slack(value)), x.add(x.sub(top, value), slack(value))]
    return [x.choose(guard, indicator, x.ONE) for indicator in found]
