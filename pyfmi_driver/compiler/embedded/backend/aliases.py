"""Removes the variables that only repeat another one, or its negative, or a constant."""

from pyfmi_driver.compiler.embedded import expressions as x
from pyfmi_driver.compiler.embedded.expressions import Expr
from pyfmi_driver.compiler.embedded.model import Equation, Model


def eliminate_aliases(model: Model) -> None:
    aliases = _Aliases(model)
    # Derivatives come last: a variable that is replaced by one can no longer hand its start value to a state.
    for with_derivatives in (False, True):
        count = None
        while count != len(model.equations):
            count = len(model.equations)
            resolved = (equation.map(aliases.resolve) for equation in model.equations)
            model.equations = [e for e in resolved if not aliases.absorb(e, with_derivatives)]
    model.map(aliases.resolve)
    model.aliases = {name: aliases.resolve(value) for name, value in aliases.found.items()}


def _signed(node: Expr) -> tuple[Expr, bool] | None:
    negative = node.op == "neg"
    core = node.args[0] if negative else node
    return (core, negative) if not core.args and core != x.INITIAL else None


class _Aliases:
    def __init__(self, model: Model) -> None:
        self.found: dict[str, Expr] = {}
        self._variables = model.variables
        self._start_depths: dict[str, int] = {}
        used = model.used_symbols()
        self._states = {name for name in model.variables if x.der_name(name) in used}
        self._remembered = {name for name in model.variables if x.pre_name(name) in used}
        self._assigned = {equation.lhs.value for equation in model.equations if equation.assignment}
        self._assigned |= {action.arguments[0].value for action in model.actions if action.kind == "reinit"}

    def resolve(self, node: Expr) -> Expr:
        while not self.found.keys().isdisjoint(node.symbols):
            node = x.substitute(node, self.found)
        return node

    def absorb(self, equation: Equation, with_derivatives: bool) -> bool:
        lhs, rhs = equation.lhs, equation.rhs
        if lhs.equals(0) and not equation.assignment:
            lhs, rhs = rhs, lhs
        if rhs.equals(0) and lhs.op in ("add", "sub"):
            lhs, rhs = lhs.args[0], lhs.args[1] if lhs.op == "sub" else x.neg(lhs.args[1])
        left, right = _signed(lhs), _signed(rhs)
        if left is None or right is None or left[0] == right[0]:
            return False
        if not with_derivatives and any(str(side[0].value).startswith("der(") for side in (left, right)):
            return False
        options = [(left[0], right[0])]
        if not equation.assignment:
            options = [(a, b) for a, b in (*options, (right[0], left[0])) if a.value not in self._assigned]
        options = [(a, b) for a, b in options if self._can_replace(a, b)]
        if not options:
            return False
        removed, kept = max(options, key=lambda pair: self._dispensability(pair[0]))
        self._replace(removed, kept, negative=left[1] != right[1])
        return True

    def _can_replace(self, removed: Expr, kept: Expr) -> bool:
        variable = self._variables.get(removed.value) if removed.op == "symbol" else None
        if variable is None or variable.kind != "unknown" or variable.name in self._remembered:
            return False
        if variable.name in self._states:
            return kept.value in self._states
        return removed.type == kept.type or (kept.is_constant and removed.type == "Real")

    def _dispensability(self, removed: Expr) -> tuple[bool, bool, int]:
        """The variable that stays is the one that users would look for in a message."""
        variable = self._variables[removed.value]
        return variable.name not in self._states, variable.hidden, variable.name.count(".")

    def _replace(self, removed: Expr, kept: Expr, *, negative: bool) -> None:
        def signed(node: Expr) -> Expr:
            return x.neg(node) if negative else node

        variable = self._variables[removed.value]
        self.found[variable.name] = signed(x.apply("real", kept) if removed.type == "Real" else kept)
        if variable.name in self._states:
            self.found[x.der_name(variable.name)] = signed(x.symbol(x.der_name(kept.value)))
        heir = self._variables.get(kept.value) if kept.op == "symbol" else None
        if heir is not None and heir.kind == "unknown":
            heir.nominal = heir.nominal or variable.nominal
            depth = self._start_depths.get(variable.name, variable.name.count("."))
            rival = heir.start.equals(0), self._start_depths.get(heir.name, heir.name.count("."))
            # As in OpenModelica, a start other than zero wins, and then that of the outermost variable.
            if (variable.start.equals(0), depth) < rival and heir.name not in self._remembered:
                heir.start, self._start_depths[heir.name] = signed(variable.start), depth
