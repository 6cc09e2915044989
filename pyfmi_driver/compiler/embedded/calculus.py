"""Derivatives of expressions."""

import math
from collections.abc import Callable, Sequence

from pyfmi_driver.compiler.embedded import expressions as x
from pyfmi_driver.compiler.embedded.expressions import ONE, ZERO, Expr, apply, const, div, mul, neg, sub


def _square(a: Expr) -> Expr:
    return mul(a, a)


# The slope of each function, given its argument and its own value.
_SLOPES: dict[str, Callable[[Expr, Expr], Expr]] = {
    "sin": lambda a, _: apply("cos", a),
    "cos": lambda a, _: neg(apply("sin", a)),
    "tan": lambda _, f: x.add(ONE, _square(f)),
    "asin": lambda a, _: div(ONE, apply("sqrt", sub(ONE, _square(a)))),
    "acos": lambda a, _: div(const(-1), apply("sqrt", sub(ONE, _square(a)))),
    "atan": lambda a, _: div(ONE, x.add(ONE, _square(a))),
    "sinh": lambda a, _: apply("cosh", a),
    "cosh": lambda a, _: apply("sinh", a),
    "tanh": lambda _, f: sub(ONE, _square(f)),
    "exp": lambda _, f: f,
    "log": lambda a, _: div(ONE, a),
    "log10": lambda a, _: div(const(1 / math.log(10)), a),
    "sqrt": lambda _, f: div(const(0.5), f),
    "abs": lambda a, _: apply("sign", a),
}


class NoDerivativeError(Exception):
    """The expression holds something, such as a function call, whose derivative is not known."""


def differentiate(node: Expr, of_symbol: Callable[[str], Expr]) -> Expr:
    """``of_symbol`` gives the derivative of each symbol. Steps and switches count as flat."""
    if node.op == "symbol":
        return of_symbol(node.value)
    if node.type != "Real" or not node.args:
        return ZERO
    a, b = node.args[0], node.args[-1]
    d = [differentiate(arg, of_symbol) for arg in node.args]
    if all(each.equals(0) for each in d):
        return ZERO
    match node.op:
        case "add" | "sub" | "neg" | "real" | "noEvent":
            return x.rebuild(node, d)
        case "if" | "select":
            return x.rebuild(node, [a, *d[1:]])
        case "mul":
            return x.add(mul(d[0], b), mul(a, d[1]))
        case "div":
            return div(sub(d[0], mul(node, d[1])), b)
        case "pow":
            by_base = mul(mul(b, apply("pow", a, sub(b, ONE))), d[0])
            return x.add(by_base, mul(mul(node, apply("log", a)), d[1]))
        case "min" | "max":
            first_is_less = x.no_event(apply("lt", a, b))
            return x.choose(first_is_less, *(d if node.op == "min" else reversed(d)))
        case "atan2":
            return div(sub(mul(b, d[0]), mul(a, d[1])), x.add(_square(a), _square(b)))
        case op if op in _SLOPES:
            return mul(_SLOPES[op](a, node), d[0])
    raise NoDerivativeError


def time_derivative(node: Expr, moving: Sequence[str]) -> Expr | None:
    def of_symbol(name: str) -> Expr:
        return ONE if name == "time" else x.symbol(x.der_name(name)) if name in moving else ZERO

    try:
        return differentiate(node, of_symbol)
    except NoDerivativeError:
        return None
