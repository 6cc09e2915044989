"""Modelica's built-in functions."""

from collections.abc import Callable
from functools import partial

import numpy as np

from pyfmi_driver.compiler.embedded import expressions as x
from pyfmi_driver.compiler.embedded.expressions import ONE, ZERO, Expr, apply, const
from pyfmi_driver.compiler.embedded.frontend import values
from pyfmi_driver.compiler.embedded.frontend.values import Value, scalar, single


def _rounded(op: str, a: Expr, like: Expr) -> Expr:
    whole = apply(op, a)
    return whole if like.type == "Integer" else apply("real", whole)


def _remainder(op: str, a: Expr, b: Expr) -> Expr:
    return x.sub(a, x.mul(apply(op, x.div(a, b)), b))


def _semi_linear(value: Expr, positive: Expr, negative: Expr) -> Expr:
    return x.choose(apply("le", ZERO, value), x.mul(value, positive), x.mul(value, negative))


ON_SCALARS: dict[str, Callable[..., Expr]] = {
    **{name.capitalize(): partial(apply, name) for name in (*x.LIBM_FUNCTIONS, "abs", "sign")},
    "Floor": lambda a: apply("real", apply("floor", a)),
    "Ceil": lambda a: apply("real", x.neg(apply("floor", x.neg(a)))),
    "Integer": partial(apply, "floor"),
    "Div": lambda a, b: _rounded("trunc", x.div(a, b), a if a.type == "Real" else b),
    "Mod": partial(_remainder, "floor"),
    "Rem": partial(_remainder, "trunc"),
    "NoEvent": x.no_event,
    "Smooth": lambda _order, a: a,
    "Homotopy": lambda actual, _simplified: actual,
    "SemiLinear": _semi_linear,
    "Initial": lambda: x.INITIAL,
    "Sample": lambda start, interval: Expr("sample", "Boolean", (start, interval)),
}


def _extreme(op: str, empty: float, *args: Value) -> Value:
    return scalar(x.combine(op, [leaf for arg in args for leaf in values.leaves(arg)], const(empty)))


def _diagonal(vector: Value) -> Value:
    return values.tabulate((len(vector),) * 2, lambda at: vector[at[0]] if at[0] == at[1] else ZERO)


def _skew(v: Value) -> Value:
    rows = [[ZERO, x.neg(v[2]), v[1]], [v[2], ZERO, x.neg(v[0])], [x.neg(v[1]), v[0], ZERO]]
    return values.tabulate((3, 3), lambda at: rows[at[0]][at[1]])


def _linspace(first: Expr, last: Expr, count: int) -> Value:
    return values.tabulate(
        (count,), lambda at: x.add(first, x.mul(x.sub(last, first), const(at[0] / (count - 1))))
    )


def on_arrays(size: Callable[[Value], int]) -> dict[str, Callable[..., Value]]:
    """The array functions. ``size`` evaluates an argument that must be known when compiling."""

    def fill(element: Value, *sizes: Value) -> Value:
        return np.broadcast_to(element, (*map(size, sizes), *element.shape)).copy()

    def sizes_of(array: Value, dimension: Value | None = None) -> Value:
        if dimension is None:
            return values.tabulate((array.ndim,), lambda at: const(array.shape[at[0]]))
        return scalar(const(array.shape[size(dimension) - 1]))

    return {
        "Sum": lambda a: scalar(x.combine("add", list(a.flat), ZERO)),
        "Product": lambda a: scalar(x.combine("mul", list(a.flat), ONE)),
        "Min": partial(_extreme, "min", 1e60),
        "Max": partial(_extreme, "max", -1e60),
        "Ndims": lambda a: scalar(const(a.ndim)),
        "Size": sizes_of,
        "Scalar": lambda a: a.reshape(()),
        "Vector": lambda a: a.reshape(-1),
        "Matrix": lambda a: values.as_matrix(a.reshape(a.shape[:2])),
        "Identity": lambda n: _diagonal(fill(scalar(ONE), n)),
        "Diagonal": _diagonal,
        "Zeros": partial(fill, scalar(ZERO)),
        "Ones": partial(fill, scalar(ONE)),
        "Fill": fill,
        "Linspace": lambda first, last, n: _linspace(single(first), single(last), size(n)),
        "Transpose": lambda a: a.swapaxes(0, 1),
        "OuterProduct": lambda a, b: values.product(a.reshape(-1, 1), b.reshape(1, -1)),
        "Symmetric": lambda a: values.tabulate(a.shape, lambda at: a[min(at), max(at)]),
        "Cross": lambda a, b: values.product(_skew(a), b),
        "Skew": _skew,
        "Cat": lambda dimension, *arrays: np.concatenate(arrays, axis=size(dimension) - 1),
    }
