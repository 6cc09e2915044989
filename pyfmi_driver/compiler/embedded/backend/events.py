"""Gives each relation and rounding that triggers events a variable, which holds its value between events."""

from collections.abc import Callable
from dataclasses import replace

from pyfmi_driver.compiler.embedded import expressions as x
from pyfmi_driver.compiler.embedded.expressions import Expr
from pyfmi_driver.compiler.embedded.model import Action, Equation, Model

_ROUNDINGS = ("floor", "trunc")


def lower_events(model: Model) -> None:
    """Afterwards each such operation stands alone, as ``variable = held(guard, operation)``."""
    lowering = _Lowering(model)
    equations, model.equations = model.equations, []
    for equation in equations:
        lowered = equation.map(lambda side: lowering.lower(side, x.TRUE, equation.where))  # noqa: B023
        model.equations.append(lowered)
    actions, model.actions = model.actions, []
    model.actions += [
        replace(action, condition=lowering.lower(action.condition, x.TRUE, action.where))
        for action in actions
    ]


def _is_root(node: Expr) -> bool:
    if node.op != "pow":
        return node.op == "sqrt"
    exponent = node.args[1]
    return exponent.type == "Real" and not (exponent.is_constant and exponent.value % 1 == 0)


class _Lowering:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._known: dict[Expr, Expr] = {}

    def _may_be_continuous(self, expression: Expr) -> bool:
        def moves(name: str) -> bool:
            variable = self._model.variables.get(name)
            if variable is None:
                return name == "time" or name.startswith("der(")
            return (
                variable.kind in ("unknown", "input")
                and variable.type == "Real"
                and not variable.declared_discrete
            )

        return any(map(moves, expression.symbols))

    def lower(self, node: Expr, guard: Expr, where: str, due: Expr = x.TRUE) -> Expr:
        """``guard`` says that the enclosing branches are taken, and ``due`` that their conditions still hold."""
        if not node.args:
            return node
        if node.op == "noEvent":
            return self._with_clocks(node, where)
        if node.op == "if":
            return self._branches(node, guard, where, due)
        node = x.rebuild(node, (self.lower(arg, guard, where, due) for arg in node.args))
        if node.op == "sample":
            return self._sample(node, where)
        if node.op in x.RELATIONS + _ROUNDINGS and self._may_be_continuous(node):
            return self._held(node, guard, where)
        if due != x.TRUE and _is_root(node) and self._may_be_continuous(node.args[0]):
            # In `if h > 0 then sqrt(h) else 0`, the solver must step past zero to find the event.
            defined = x.no_event(x.apply("or", x.apply("le", x.ZERO, node.args[0]), due))
            return x.choose(defined, node, x.const(0.0))
        return node

    def _branches(self, node: Expr, guard: Expr, where: str, due: Expr) -> Expr:
        """An operation in a branch that is not taken may be undefined, and must cause no events."""
        written, then, otherwise = node.args
        condition = self.lower(written, guard, where, due)
        usable = not self._may_be_continuous(condition)
        now = self._with_clocks(written, where) if condition != written else None

        def branch(value: Expr, holds: Callable[[Expr], Expr]) -> Expr:
            taken = x.both(guard, holds(condition)) if usable else guard
            return self.lower(value, taken, where, due if now is None else x.both(due, holds(now)))

        return x.choose(condition, branch(then, lambda c: c), branch(otherwise, x.negate))

    def _with_clocks(self, node: Expr, where: str) -> Expr:
        """``sample()`` needs its events even where relations cause none."""
        if node.op == "sample":
            return self._sample(node, where)
        return x.rebuild(node, (self._with_clocks(arg, where) for arg in node.args)) if node.args else node

    def _held(self, operation: Expr, guard: Expr, where: str) -> Expr:
        held = Expr("held", operation.type, (guard, operation))
        if held not in self._known:
            self._known[held] = self._model.define(held, where)
        return self._known[held]

    def _sample(self, node: Expr, where: str) -> Expr:
        """A clock that counts its ticks, so that rounding errors do not add up."""
        if node not in self._known:
            model, (first, interval) = self._model, node.args
            ticks = model.new_variable("Integer", where)
            due = x.apply("le", x.add(first, x.mul(x.pre(ticks), interval)), x.TIME)
            tick = model.define(x.both(x.negate(x.INITIAL), self._held(due, x.TRUE, where)), where)
            model.equations.append(
                Equation(ticks, x.add(x.pre(ticks), x.choose(tick, x.ONE, x.ZERO)), where, True)
            )
            missed = x.neg(x.apply("floor", x.div(x.sub(first, x.TIME), interval)))
            model.initial_equations.append(
                Equation(x.pre(ticks), x.apply("max", x.ZERO, missed), where, True)
            )
            message = (x.const("The interval of sample() must be positive."),)
            model.actions.append(Action("error", x.FALSE, message, where, x.apply("le", interval, x.ZERO)))
            self._known[node] = tick
        return self._known[node]
