"""The steps of an evaluation: each computes its targets from symbols that are already known."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from pyfmi_driver.compiler.embedded.expressions import Expr

Change = Callable[[Expr], Expr]


def _symbols(expressions: Iterable[Expr]) -> frozenset[str]:
    return frozenset().union(*(expression.symbols for expression in expressions))


@dataclass(frozen=True)
class Assign:
    target: str
    value: Expr
    where: str = ""

    @property
    def targets(self) -> tuple[str, ...]:
        return (self.target,)

    @property
    def reads(self) -> frozenset[str]:
        return self.value.symbols

    def map(self, change: Change) -> "Assign":
        return replace(self, value=change(self.value))


@dataclass(frozen=True)
class LinearSystem:
    """``sum(coefficients[row][name] * name) + constants[row] = 0`` for each row."""

    targets: tuple[str, ...]
    coefficients: tuple[dict[str, Expr], ...]
    constants: tuple[Expr, ...]
    where: str

    @cached_property
    def reads(self) -> frozenset[str]:
        return _symbols((*self.constants, *(entry for row in self.coefficients for entry in row.values())))

    def map(self, change: Change) -> "LinearSystem":
        rows = tuple({name: change(entry) for name, entry in row.items()} for row in self.coefficients)
        return replace(self, coefficients=rows, constants=tuple(map(change, self.constants)))


@dataclass(frozen=True)
class NonlinearSystem:
    """Newton's method varies ``guessed``, from which ``steps`` follow, until the ``residuals`` vanish."""

    guessed: tuple[str, ...]
    steps: tuple[Assign, ...]
    residuals: tuple[Expr, ...]
    where: str

    @property
    def targets(self) -> tuple[str, ...]:
        return self.guessed + tuple(step.target for step in self.steps)

    @cached_property
    def reads(self) -> frozenset[str]:
        return _symbols((*self.residuals, *(step.value for step in self.steps))) - set(self.targets)

    def map(self, change: Change) -> "NonlinearSystem":
        steps = tuple(step.map(change) for step in self.steps)
        return replace(self, steps=steps, residuals=tuple(map(change, self.residuals)))


Block = Assign | LinearSystem | NonlinearSystem


@dataclass(frozen=True)
class Iteration:
    """``blocks`` are repeated until the ``switches`` that they feed, and that feed them, stop changing."""

    blocks: tuple[Block, ...]
    switches: tuple[Assign, ...]


def flattened(steps: Iterable[Block | Iteration]) -> Iterator[Block]:
    for step in steps:
        if isinstance(step, Iteration):
            yield from step.blocks
            yield from step.switches
        else:
            yield step


def needed(blocks: list[Block], wanted: Iterable[str]) -> list[Block]:
    """The blocks, in their order, on which the ``wanted`` symbols depend."""
    producers = {target: index for index, block in enumerate(blocks) for target in block.targets}
    pending, found = list(wanted), set()
    while pending:
        index = producers.get(pending.pop())
        if index is not None and index not in found:
            found.add(index)
            pending.extend(blocks[index].reads)
    return [blocks[index] for index in sorted(found)]
