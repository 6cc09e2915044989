"""The flat model of scalar variables and equations that the front end hands to the back end."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal

from pyfmi_driver.compiler.embedded.expressions import FALSE, TRUE, ZERO, Expr, Type, symbol
from pyfmi_driver.errors import BuildError


def unsupported(construct: str, where: str) -> BuildError:
    return BuildError(
        f"{where + ': ' if where else ''}the embedded compiler does not support {construct}. "
        "Rewrite that part, or install OpenModelica and use --compiler openmodelica."
    )


@dataclass
class Variable:
    """``parameter``s can be set before a run; ``calculated`` ones are found during initialization."""

    name: str
    type: Type
    kind: Literal["constant", "parameter", "calculated", "input", "unknown"] = "unknown"
    start: Expr = ZERO
    fixed: bool = False
    nominal: Expr | None = None
    minimum: float | None = None
    maximum: float | None = None
    declared_discrete: bool = False
    output: bool = False
    hidden: bool = False
    unit: str = ""
    description: str = ""
    enumeration: tuple[str, tuple[str, ...]] | None = None
    where: str = ""

    @property
    def symbol(self) -> Expr:
        return symbol(self.name, self.type)

    @property
    def is_discrete(self) -> bool:
        return self.declared_discrete or self.type != "Real"


@dataclass(frozen=True)
class Equation:
    """``lhs = rhs``. An ``assignment`` can only be solved for its left side."""

    lhs: Expr
    rhs: Expr
    where: str = ""
    assignment: bool = False

    @property
    def symbols(self) -> frozenset[str]:
        return self.lhs.symbols | self.rhs.symbols

    def map(self, change: Callable[[Expr], Expr]) -> "Equation":
        return replace(self, lhs=change(self.lhs), rhs=change(self.rhs))


@dataclass(frozen=True)
class Action:
    """Something done if ``condition`` holds: during a run, and ``at_start`` during initialization.

    ``arguments`` are the pieces of the message, or the state and its new value for a ``reinit``.
    An action ``in_when`` is taken in the middle of an event; any other once the event has settled.
    """

    kind: Literal["error", "warning", "terminate", "reinit"]
    condition: Expr
    arguments: tuple[Expr, ...]
    where: str = ""
    at_start: Expr = FALSE
    in_when: bool = False

    @property
    def symbols(self) -> frozenset[str]:
        return self.condition.symbols.union(self.at_start.symbols, *(part.symbols for part in self.arguments))

    def map(self, change: Callable[[Expr], Expr]) -> "Action":
        return replace(
            self,
            condition=change(self.condition),
            at_start=change(self.at_start),
            arguments=tuple(map(change, self.arguments)),
        )


@dataclass(frozen=True)
class Loop:
    """``steps`` are repeated while ``active``. Each carried variable has its first and its next value."""

    carried: list[tuple[Expr, Expr, Expr]]
    steps: "list[Step]"
    active: Expr


Step = Equation | Action | Loop


@dataclass(frozen=True)
class Function:
    """Code over scalars: one version of a Modelica function, for given array sizes."""

    inputs: list[str]
    steps: list[Step]
    outputs: list[Expr]

    def outside_symbols(self) -> set[str]:
        """The model's variables that it reads without being given them."""

        def symbols(steps: list[Step]) -> set[str]:
            return {
                name
                for step in steps
                for name in (symbols(step.steps) if isinstance(step, Loop) else step.symbols)
            }

        used = symbols(self.steps).union(*(output.symbols for output in self.outputs))
        return {name for name in used if not name.startswith("$")}


@dataclass
class Model:
    name: str
    description: str = ""
    variables: dict[str, Variable] = field(default_factory=dict)
    equations: list[Equation] = field(default_factory=list)
    initial_equations: list[Equation] = field(default_factory=list)
    actions: list[Action] = field(default_factory=list)
    functions: dict[str, Function] = field(default_factory=dict)
    #: What each variable equals that was removed as a mere repetition.
    aliases: dict[str, Expr] = field(default_factory=dict)
    experiment: dict[str, float] = field(default_factory=dict)

    def define(self, value: Expr, where: str, *, initial: bool = False) -> Expr:
        """A new hidden variable that equals ``value``."""
        variable = self.new_variable(value.type, where, initial=initial)
        equations = self.initial_equations if initial else self.equations
        equations.append(Equation(variable, value, where, assignment=True))
        return variable

    def new_variable(self, type: Type, where: str, *, initial: bool = False) -> Expr:
        name = f"${len(self.variables)}"
        self.variables[name] = Variable(
            name, type, "calculated" if initial else "unknown", hidden=True, where=where
        )
        return symbol(name, type)

    def map(self, change: Callable[[Expr], Expr]) -> None:
        """Changes every expression outside the functions."""
        self.equations = [equation.map(change) for equation in self.equations]
        self.initial_equations = [equation.map(change) for equation in self.initial_equations]
        self.actions = [action.map(change) for action in self.actions]
        for variable in self.variables.values():
            variable.start = change(variable.start)
            variable.nominal = variable.nominal and change(variable.nominal)

    def used_symbols(self) -> set[str]:
        used = {name for value in self.aliases.values() for name in value.symbols}
        for equation in (*self.equations, *self.initial_equations):
            used |= equation.symbols
        for action in self.actions:
            used |= action.symbols
        return used


@dataclass(frozen=True)
class Guard:
    """The circumstances in which a statement, or an equation of a when-clause, is in force."""

    condition: Expr = TRUE
    at_start: Expr = TRUE
    in_when: bool = False
