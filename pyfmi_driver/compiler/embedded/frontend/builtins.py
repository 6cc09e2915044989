"""Modelica's operators and built-in functions."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from pyfmi_driver.compiler.embedded import expressions as x
from pyfmi_driver.compiler.embedded.expressions import ONE, ZERO, Expr, apply, const
from pyfmi_driver.compiler.embedded.frontend import values
from pyfmi_driver.compiler.embedded.frontend.values import ShapeError, Value, scalar, single

HISTORY = ("der", "pre", "edge", "change")
STREAMS = ("inStream", "actualStream")
REDUCTIONS = {"sum": ("add", 0), "product": ("mul", 1), "min": ("min", 1e60), "max": ("max", -1e60)}
UNSUPPORTED = {
    **{name: f"{name}()" for name in ("delay", "terminal", "cardinality", "spatialDistribution", "rooted")},
    **dict.fromkeys(("previous", "hold", "interval", "firstTick", "noClock"), "clocked equations"),
    **dict.fromkeys(("subSample", "superSample", "shiftSample", "backSample"), "clocked equations"),
    **dict.fromkeys(
        ("transition", "initialState", "activeState", "ticksInState", "timeInState"), "state machines"
    ),
}


def _add(a: Expr, b: Expr) -> Expr:
    if a.type == "String" and not (a.is_constant and b.is_constant):
        return Expr("concat", "String", (a, b))
    return x.add(a, b)


_BINARY: dict[str, Callable[[Expr, Expr], Expr]] = {
    "+": _add,
    "-": x.sub,
    "*": x.mul,
    "/": x.div,
    "^": partial(apply, "pow"),
    "and": x.both,
    "or": partial(apply, "or"),
    "<": partial(apply, "lt"),
    "<=": partial(apply, "le"),
    ">": lambda a, b: apply("lt", b, a),
    ">=": lambda a, b: apply("le", b, a),
    "==": partial(apply, "eq"),
    "<>": lambda a, b: x.negate(apply("eq", a, b)),
}


_KINDS = {"Real": "number", "Integer": "number", "Boolean": "Boolean", "String": "String", "record": "record"}
_OPERANDS = {
    **{operator: {"Boolean"} for operator in ("and", "or", "not")},
    **{operator: {"number", "Boolean", "String"} for operator in ("<", "<=", ">", ">=", "==", "<>")},
    "+": {"number", "String"},
}


def _check_types(operator: str, operands: Sequence[Value]) -> None:
    kinds = {_KINDS[getattr(operand.item(0), "type", "record")] for operand in operands if operand.size}
    allowed = _OPERANDS.get(operator, {"number"})
    if len(kinds) > 1 or not kinds <= allowed:
        raise ShapeError(f"'{operator}' cannot take a {' and a '.join(sorted(kinds))}")


def operate(operator: str, *operands: Value) -> Value:
    _check_types(operator.removeprefix("."), operands)
    if len(operands) == 1:
        return values.elementwise(x.neg if operator == "-" else x.negate, *operands)
    if operator == "*":
        return values.product(*operands)
    return values.elementwise(_BINARY[operator.removeprefix(".")], *operands)


def _remainder(rounding: str, a: Expr, b: Expr) -> Expr:
    if a.type == b.type == "Integer":
        return apply("modulo" if rounding == "floor" else "remainder", a, b)
    return x.sub(a, x.mul(apply("real", apply(rounding, x.div(a, b))), b))


def _quotient(a: Expr, b: Expr) -> Expr:
    if a.type == b.type == "Integer":
        return apply("quotient", a, b)
    return apply("real", apply("trunc", x.div(a, b)))


def _of_one(name: str) -> Callable[[Expr], Expr]:
    return lambda a: apply(name, a)


_ON_NUMBERS: dict[str, Callable[..., Expr]] = {
    **{name: _of_one(name) for name in (*x.LIBM_FUNCTIONS, "abs", "sign")},
    **dict.fromkeys(("integer", "Integer"), _of_one("floor")),
    "atan2": lambda a, b: apply("atan2", a, b),
    "floor": lambda a: apply("real", apply("floor", a)),
    "ceil": lambda a: apply("real", x.neg(apply("floor", x.neg(a)))),
    "div": _quotient,
    "mod": partial(_remainder, "floor"),
    "rem": partial(_remainder, "trunc"),
    "semiLinear": lambda a, up, down: x.choose(apply("le", ZERO, a), x.mul(a, up), x.mul(a, down)),
    "sample": lambda start, interval: Expr("sample", "Boolean", (start, interval)),
}
_ON_SCALARS: dict[str, Callable[..., Expr]] = {
    "noEvent": x.no_event,
    "smooth": lambda _order, a: a,
    "pure": lambda a: a,
    "homotopy": lambda actual, _simplified: actual,
    "initial": lambda: x.INITIAL,
    "String": lambda a, *_format: apply("text", a),
}


def reduce(name: str, terms: Sequence[Value]) -> Value:
    op, empty = REDUCTIONS[name]
    return values.elementwise(lambda *elements: x.combine(op, list(elements), const(empty)), *terms)


def _diagonal(vector: Value) -> Value:
    return values.tabulate((len(vector),) * 2, lambda at: vector[at[0]] if at[0] == at[1] else ZERO)


def _skew(v: Value) -> Value:
    rows = [[ZERO, x.neg(v[2]), v[1]], [v[2], ZERO, x.neg(v[0])], [x.neg(v[1]), v[0], ZERO]]
    return values.tabulate((3, 3), lambda at: rows[at[0]][at[1]])


def matrix_power(matrix: Value, exponent: int) -> Value:
    power = _diagonal(values.filled((len(matrix),), ONE))
    for _ in range(exponent):
        power = values.product(power, matrix)
    return power


def _linspace(first: Expr, last: Expr, count: int) -> Value:
    span = x.sub(last, first)
    return values.tabulate(
        (count,), lambda at: x.add(first, x.div(x.mul(span, const(at[0])), const(count - 1)))
    )


def _fill(count: Callable[[Value], int], element: Value, *sizes: Value) -> Value:
    return np.broadcast_to(element, (*map(count, sizes), *element.shape)).copy()


def _size(count: Callable[[Value], int], array: Value, dimension: Value | None = None) -> Value:
    if dimension is None:
        return values.tabulate((array.ndim,), lambda at: const(array.shape[at[0]]))
    if not 1 <= (axis := count(dimension)) <= array.ndim:
        raise ShapeError(f"size() asks for dimension {axis} of an array that has {array.ndim}")
    return scalar(const(array.shape[axis - 1]))


_ON_ARRAYS: dict[str, Any] = {
    "ndims": lambda a: scalar(const(a.ndim)),
    "scalar": lambda a: a.reshape(()),
    "vector": lambda a: a.reshape(-1),
    "matrix": lambda a: values.promoted(a.reshape(a.shape[:2]), 2),
    "array": lambda *elements: values.stack(elements),
    "diagonal": _diagonal,
    "transpose": lambda a: a.swapaxes(0, 1),
    "outerProduct": lambda a, b: values.product(a.reshape(-1, 1), b.reshape(1, -1)),
    "symmetric": lambda a: values.tabulate(a.shape, lambda at: a[min(at), max(at)]),
    "cross": lambda a, b: values.product(_skew(a), b),
    "skew": _skew,
}
# These first get the function that evaluates a size, which must be known when compiling.
_WITH_SIZES: dict[str, Callable[..., Value]] = {
    "size": _size,
    "fill": _fill,
    "zeros": lambda count, *sizes: _fill(count, scalar(ZERO), *sizes),
    "ones": lambda count, *sizes: _fill(count, scalar(ONE), *sizes),
    "identity": lambda count, n: _diagonal(_fill(count, scalar(ONE), n)),
    "linspace": lambda count, first, last, n: _linspace(single(first), single(last), count(n)),
    "cat": lambda count, dimension, *arrays: values.joined(arrays, count(dimension) - 1),
}
_NAMES = {
    *HISTORY,
    *STREAMS,
    *REDUCTIONS,
    *UNSUPPORTED,
    *_ON_NUMBERS,
    *_ON_SCALARS,
    *_ON_ARRAYS,
    *_WITH_SIZES,
    "getInstanceName",
}


def is_built_in(name: str) -> bool:
    return name in _NAMES


def call(name: str, arguments: Sequence[Value], count: Callable[[Value], int]) -> Value:
    """``count`` gives the number that a size stands for."""
    if name in _ON_NUMBERS:
        for argument in arguments:
            _check_types(f"{name}()", [argument])
        return values.elementwise(_ON_NUMBERS[name], *arguments)
    if name in _ON_SCALARS:
        return values.elementwise(_ON_SCALARS[name], *arguments)
    if name in REDUCTIONS:
        is_pair = name in ("min", "max") and [argument.ndim for argument in arguments] == [0, 0]
        if not is_pair and (len(arguments) != 1 or not arguments[0].ndim):
            raise ShapeError(f"{name}() takes one array{', or two scalars' * (name in ('min', 'max'))}")
        return reduce(name, [scalar(leaf) for argument in arguments for leaf in values.leaves(argument)])
    return _ON_ARRAYS[name](*arguments) if name in _ON_ARRAYS else _WITH_SIZES[name](count, *arguments)
