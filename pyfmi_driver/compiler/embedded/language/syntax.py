"""The syntax tree of Modelica. ``where`` is always ``file:line``."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields, is_dataclass


@dataclass(frozen=True, slots=True)
class Literal:
    value: bool | int | float | str


@dataclass(frozen=True, slots=True)
class Part:
    name: str
    subscripts: tuple["Expression", ...] = ()


@dataclass(frozen=True, slots=True)
class Reference:
    parts: tuple[Part, ...]
    where: str
    is_global: bool = False

    @property
    def name(self) -> str:
        return ".".join(part.name for part in self.parts)


@dataclass(frozen=True, slots=True)
class Index:
    """One ``name in range`` of a loop. Modelica lets the range be left out."""

    name: str
    range: "Expression | None"


@dataclass(frozen=True, slots=True)
class Call:
    function: Reference
    arguments: tuple["Expression", ...]
    named: tuple[tuple[str, "Expression"], ...] = ()


@dataclass(frozen=True, slots=True)
class Operation:
    operator: str
    operands: tuple["Expression", ...]


@dataclass(frozen=True, slots=True)
class Conditional:
    condition: "Expression"
    then: "Expression"
    otherwise: "Expression"


@dataclass(frozen=True, slots=True)
class Range:
    first: "Expression"
    step: "Expression | None"
    last: "Expression"


@dataclass(frozen=True, slots=True)
class Array:
    elements: tuple["Expression", ...]


@dataclass(frozen=True, slots=True)
class Comprehension:
    element: "Expression"
    indices: tuple[Index, ...]


@dataclass(frozen=True, slots=True)
class Matrix:
    rows: tuple[tuple["Expression", ...], ...]


@dataclass(frozen=True, slots=True)
class Tuple:
    elements: tuple["Expression | None", ...]


@dataclass(frozen=True, slots=True)
class Subscripted:
    array: "Expression"
    subscripts: tuple["Expression", ...]


@dataclass(frozen=True, slots=True)
class Field:
    """A member of the record that a function returns."""

    record: "Expression"
    part: Part


@dataclass(frozen=True, slots=True)
class Keyword:
    """``end`` or ``:`` in a subscript, ``function`` for a function as an argument, or ``break`` as a value."""

    word: str


Expression = (
    Literal
    | Reference
    | Call
    | Operation
    | Conditional
    | Range
    | Array
    | Comprehension
    | Matrix
    | Tuple
    | Subscripted
    | Field
    | Keyword
)
COLON = Keyword(":")


@dataclass(frozen=True, slots=True)
class Equality:
    """An equation, or in an algorithm an assignment."""

    lhs: Expression
    rhs: Expression
    where: str


@dataclass(frozen=True, slots=True)
class Invocation:
    """A call on its own, such as ``assert``, ``reinit`` or ``connect``."""

    call: Call
    where: str


@dataclass(frozen=True, slots=True)
class Branches:
    """An ``if``, ``when`` or ``while``. An ``else`` is a last branch whose condition is true."""

    word: str
    branches: tuple[tuple[Expression, tuple["Clause", ...]], ...]
    where: str


@dataclass(frozen=True, slots=True)
class ForLoop:
    indices: tuple[Index, ...]
    body: tuple["Clause", ...]
    where: str


@dataclass(frozen=True, slots=True)
class Jump:
    """``break`` or ``return``."""

    word: str
    where: str


Clause = Equality | Invocation | Branches | ForLoop | Jump


def walk(node: object) -> Iterator[object]:
    """Every node in an expression or a clause, or in a tuple of them."""
    if isinstance(node, tuple):
        for item in node:
            yield from walk(item)
    elif is_dataclass(node):
        yield node
        yield from walk(tuple(getattr(node, part.name) for part in fields(node)))


@dataclass(frozen=True, slots=True)
class Argument:
    """One entry of a modification. A dotted name has been turned into nested entries."""

    name: str
    modification: "Modification"
    where: str
    each: bool = False
    final: bool = False
    redeclaration: "Component | Class | None" = None


@dataclass(frozen=True, slots=True)
class Modification:
    arguments: tuple[Argument, ...] = ()
    value: Expression | None = None

    def get(self, name: str) -> "Modification | None":
        return next((argument.modification for argument in self.arguments if argument.name == name), None)


@dataclass(frozen=True, slots=True)
class Extends:
    base: Reference
    modification: Modification
    protected: bool = False


@dataclass(kw_only=True, eq=False)
class Element:
    """``prefixes`` holds words such as ``parameter``, ``input``, ``final`` and ``protected``."""

    name: str
    where: str
    prefixes: frozenset[str] = frozenset()
    description: str = ""
    annotation: Modification = field(default_factory=Modification)
    #: The modification in ``constrainedby``, which outlasts a redeclaration.
    constraint: Modification | None = None
    dimensions: tuple[Expression, ...] = ()


@dataclass(kw_only=True, eq=False)
class Component(Element):
    type: Reference
    modification: Modification = field(default_factory=Modification)
    condition: Expression | None = None


@dataclass(kw_only=True, eq=False)
class Class(Element):
    """A short definition such as ``type A = B(...)`` is a class that only extends."""

    kind: str
    elements: list["Component | Class | Extends"] = field(default_factory=list)
    #: By the name that they introduce. Those with ``.*`` are in ``open_imports``.
    imports: dict[str, Reference] = field(default_factory=dict)
    open_imports: list[Reference] = field(default_factory=list)
    equations: list[Clause] = field(default_factory=list)
    initial_equations: list[Clause] = field(default_factory=list)
    algorithms: list[tuple[Clause, ...]] = field(default_factory=list)
    initial_algorithms: list[tuple[Clause, ...]] = field(default_factory=list)
    literals: tuple[str, ...] | None = None
    is_short: bool = False
    #: The modification of ``model extends Name(...)``.
    extends_inherited: Modification | None = None
    is_external: bool = False
    external_call: Call | None = None
