"""Scalar expressions. The constructors fold constants and drop neutral terms."""

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Literal

Type = Literal["Real", "Integer", "Boolean", "String"]
_TYPES: dict[type, Type] = {bool: "Boolean", int: "Integer", float: "Real", str: "String"}
_NO_SYMBOLS: frozenset[str] = frozenset()


class Expr:
    """An immutable node, compared by structure.

    ``value`` is the number or text of a ``const``, the name of a ``symbol``, and the function's name
    and output index of a ``call``.
    """

    __slots__ = ("_hash", "args", "is_constant", "op", "symbols", "type", "value")

    def __init__(self, op: str, type: Type, args: tuple["Expr", ...] = (), value: Any = None) -> None:
        self.op, self.type, self.args, self.value = op, type, args, value
        self.is_constant = op == "const"
        if len(args) > 1:
            self.symbols: frozenset[str] = args[0].symbols.union(*[arg.symbols for arg in args[1:]])
        else:
            self.symbols = args[0].symbols if args else frozenset((value,)) if op == "symbol" else _NO_SYMBOLS
        self._hash = hash((op, type, args, value))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Expr)
            and self._hash == other._hash
            and (self.op, self.type, self.value, self.args) == (other.op, other.type, other.value, other.args)
        )

    def __repr__(self) -> str:
        return f"{self.op}({', '.join(map(repr, self.args))})" if self.args else str(self.value)

    def equals(self, number: float) -> bool:
        return self.op == "const" and self.value == number

    def walk(self) -> Iterator["Expr"]:
        """Every node of the tree."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(node.args)


def const(value: float | str) -> Expr:
    return Expr("const", _TYPES[type(value)], (), value)


def symbol(name: str, type: Type = "Real") -> Expr:
    return Expr("symbol", type, value=name)


ZERO, ONE, TRUE, FALSE = const(0), const(1), const(True), const(False)
TIME = symbol("time")
INITIAL = symbol("initial()", "Boolean")
_BLANKS = {"Real": const(0.0), "Integer": ZERO, "Boolean": FALSE, "String": const("")}


def blank(type: Type) -> Expr:
    """What a variable holds if nothing else is said."""
    return _BLANKS[type]


def der_name(name: str) -> str:
    return f"der({name})"


def pre_name(name: str) -> str:
    return f"pre({name})"


def pre(variable: Expr) -> Expr:
    return symbol(pre_name(variable.value), variable.type)


LIBM_FUNCTIONS = "sin cos tan asin acos atan atan2 sinh cosh tanh exp log log10 sqrt".split()  # noqa: SIM905
RELATIONS = ("lt", "le")
INTEGER_DIVISIONS = ("quotient", "modulo", "remainder")


def _quotient(a: int, b: int) -> int:
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


_FOLDS: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "neg": operator.neg,
    "pow": math.pow,
    "lt": operator.lt,
    "le": operator.le,
    "eq": operator.eq,
    "not": operator.not_,
    "abs": abs,
    "min": min,
    "max": max,
    "sign": lambda x: (x > 0) - (x < 0),
    "floor": math.floor,
    "trunc": math.trunc,
    "quotient": _quotient,
    "modulo": operator.mod,
    "remainder": lambda a, b: a - _quotient(a, b) * b,
    "real": float,
    "text": lambda x: str(x).lower() if isinstance(x, int) else f"{x:g}",
    **{name: getattr(math, name) for name in LIBM_FUNCTIONS},
}
_KEEP_INTEGERS = frozenset(("add", "sub", "mul", "neg", "abs", "min", "max"))
_RESULT_TYPES: dict[str, Type] = {
    **dict.fromkeys(("lt", "le", "eq", "not", "and", "or"), "Boolean"),
    **dict.fromkeys(("floor", "trunc", "sign", *INTEGER_DIVISIONS), "Integer"),
    "text": "String",
}


def _common_type(args: Iterable[Expr]) -> Type:
    types = {arg.type for arg in args}
    return types.pop() if len(types) == 1 else "Real"


def apply(op: str, *args: Expr) -> Expr:
    """The operator or built-in function ``op`` on one or two arguments."""
    result_type = _common_type(args) if op in _KEEP_INTEGERS else _RESULT_TYPES.get(op, "Real")
    if args[0].is_constant and args[-1].is_constant and op in _FOLDS:
        try:
            value = _FOLDS[op](*[arg.value for arg in args])
            if result_type != "Real":
                return const(value)
            if math.isfinite(value):
                return const(float(value))
        except (ArithmeticError, ValueError):
            pass  # Perhaps in a branch that is never taken; if it is taken, the run reports it.
    simpler = _simplify(op, *args) if len(args) == 2 else _simplify_unary(op, args[0])
    if simpler is None:
        return Expr(op, result_type, args)
    return _widened(simpler, result_type)


def _widened(value: Expr, type: Type) -> Expr:
    """Dropping a term must not turn a Real into an Integer, whose arithmetic has other limits."""
    return apply("real", value) if (value.type, type) == ("Integer", "Real") else value


def _simplify_unary(op: str, a: Expr) -> Expr | None:
    if op in ("neg", "not") and a.op == op:
        return a.args[0]
    if op in ("floor", "trunc") and a.type == "Integer":
        return a
    return a if op == "real" and a.type == "Real" else None


def _simplify(op: str, a: Expr, b: Expr) -> Expr | None:
    match op:
        case "add" if a.equals(0) or b.equals(0):
            return a if b.equals(0) else b
        case "add" | "sub" if b.op == "neg":
            return apply("sub" if op == "add" else "add", a, b.args[0])
        case "sub" if a.equals(0) or b.equals(0):
            return a if b.equals(0) else neg(b)
        case "sub" if a == b:
            return ZERO
        case "mul" if a.equals(0) or b.equals(0):
            return ZERO
        case "mul" if a.equals(1) or a.equals(-1):
            return b if a.equals(1) else neg(b)
        case "mul" | "div" if b.equals(1) or b.equals(-1):
            return a if b.equals(1) else neg(a)
        case "pow" if b.equals(1):
            return a
        case "and" | "or" if a.is_constant or b.is_constant:
            known, other = (a, b) if a.is_constant else (b, a)
            return other if known.value == (op == "and") else known
        case "lt" | "le" | "eq" if a == b and a.type != "Real":
            return const(op != "lt")
    return None


def add(a: Expr, b: Expr) -> Expr:
    return apply("add", a, b)


def sub(a: Expr, b: Expr) -> Expr:
    return apply("sub", a, b)


def mul(a: Expr, b: Expr) -> Expr:
    return apply("mul", a, b)


def div(a: Expr, b: Expr) -> Expr:
    return apply("div", a, b)


def neg(a: Expr) -> Expr:
    return apply("neg", a)


def both(a: Expr, b: Expr) -> Expr:
    return apply("and", a, b)


def negate(a: Expr) -> Expr:
    return apply("not", a)


def combine(op: str, terms: list[Expr], empty: Expr) -> Expr:
    """``op`` over all terms, as a balanced tree so that long sums stay shallow."""
    if len(terms) <= 1:
        return terms[0] if terms else empty
    half = (len(terms) + 1) // 2
    return apply(op, combine(op, terms[:half], empty), combine(op, terms[half:], empty))


def choose(condition: Expr, then: Expr, otherwise: Expr) -> Expr:
    if condition.is_constant:
        return _widened(then if condition.value else otherwise, _common_type((then, otherwise)))
    if then == otherwise:
        return then
    return Expr("if", _common_type((then, otherwise)), (condition, then, otherwise))


def when(edge: Expr, then: Expr, otherwise: Expr, at_start: Expr) -> Expr:
    """``then`` at the events where ``edge`` holds, and during initialization if ``at_start`` does."""
    return Expr("when", _common_type((then, otherwise)), (edge, then, otherwise, at_start))


def select(index: Expr, choices: list[Expr]) -> Expr:
    """The choice at a one-based index."""
    if index.is_constant and 1 <= index.value <= len(choices):
        return choices[int(index.value) - 1]
    return Expr("select", _common_type(choices), (index, *choices))


def no_event(a: Expr) -> Expr:
    return Expr("noEvent", a.type, (a,)) if a.args and a.op != "noEvent" else a


def rebuild(node: Expr, args: Iterable[Expr]) -> Expr:
    """``node`` with other arguments, simplified again."""
    new = tuple(args)
    if new == node.args:
        return node
    match node.op:
        case "if":
            return choose(*new)
        case "select":
            return select(new[0], list(new[1:]))
        case "noEvent":
            return no_event(new[0])
        case op if op in _FOLDS or op in ("and", "or"):
            return apply(op, *new)
    return Expr(node.op, node.type, new, node.value)


def substitute(node: Expr, replacements: Mapping[str, Expr]) -> Expr:
    if replacements.keys().isdisjoint(node.symbols):
        return node
    if node.op == "symbol":
        return replacements[node.value]
    return rebuild(node, [substitute(arg, replacements) for arg in node.args])


def linear_parts(node: Expr, unknowns: frozenset[str]) -> tuple[dict[str, Expr], Expr] | None:
    """``(coefficients, rest)`` if ``node`` is ``sum(coefficient * unknown) + rest``, else ``None``."""
    if unknowns.isdisjoint(node.symbols):
        return {}, node
    if node.op == "symbol":
        return {node.value: ONE}, ZERO
    dependent = [not unknowns.isdisjoint(arg.symbols) for arg in node.args]
    match node.op:
        case "add" | "sub" | "neg" | "noEvent" | "real":
            operands = list(range(len(node.args)))
        case "mul" if not all(dependent):
            operands = [dependent.index(True)]
        case "div" if not dependent[1]:
            operands = [0]
        case "if" if not dependent[0]:
            operands = [1, 2]
        case _:
            return None
    parts = {}
    for index in operands:
        if (part := linear_parts(node.args[index], unknowns)) is None:
            return None
        parts[index] = part

    def with_operands(values: Mapping[int, Expr]) -> Expr:
        return rebuild(node, (values.get(index, arg) for index, arg in enumerate(node.args)))

    coefficients = {
        name: with_operands({index: part[0].get(name, ZERO) for index, part in parts.items()})
        for name in sorted(unknowns & node.symbols)
    }
    return coefficients, with_operands({index: part[1] for index, part in parts.items()})
