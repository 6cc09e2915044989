"""Turns rumoca's expression trees into arrays of scalar expressions."""

import math
from collections import ChainMap
from collections.abc import Callable, Iterator, MutableMapping, Sequence
from functools import partial
from typing import Any, Protocol

import numpy as np

from pyfmi_driver.compiler.embedded import expressions as x
from pyfmi_driver.compiler.embedded.expressions import Expr, apply, const
from pyfmi_driver.compiler.embedded.frontend import builtins, values
from pyfmi_driver.compiler.embedded.frontend.sources import Sources
from pyfmi_driver.compiler.embedded.frontend.values import ShapeError, Value, elementwise, scalar, single
from pyfmi_driver.compiler.embedded.model import unsupported
from pyfmi_driver.errors import BuildError

Node = dict[str, Any]


class NotConstantError(BuildError):
    """A size or loop range that is not known when compiling."""


class Context(Protocol):
    """What an expression can ask of the model around it."""

    sources: Sources
    enumeration_literals: dict[str, int]

    def call(self, name: str, arguments: Sequence[Value], where: str) -> list[Value]: ...

    def is_parametric(self, expression: Expr) -> bool: ...

    def freeze(self, expression: Expr) -> Expr:
        """The constant that a parameter expression stands for. Its parameters can no longer be set."""


def _add(a: Expr, b: Expr) -> Expr:
    if a.type == "String" and not (a.is_constant and b.is_constant):
        return Expr("concat", "String", (a, b))
    return x.add(a, b)


_ON_ELEMENTS: dict[str, Callable[[Expr, Expr], Expr]] = {
    "Add": _add,
    "Sub": x.sub,
    "Mul": x.mul,
    "Div": x.div,
    "Exp": partial(apply, "pow"),
    "And": x.both,
    "Or": partial(apply, "or"),
    "Lt": partial(apply, "lt"),
    "Le": partial(apply, "le"),
    "Gt": lambda a, b: apply("lt", b, a),
    "Ge": lambda a, b: apply("le", b, a),
    "Eq": partial(apply, "eq"),
    "Neq": lambda a, b: x.negate(apply("eq", a, b)),
}


def tagged(node: Node) -> tuple[str, Any]:
    """The kind and content of one of rumoca's nodes."""
    return next(iter(node.items()))


class Evaluator:
    """``read`` gives what a variable holds at this point of an algorithm."""

    def __init__(
        self, context: Context, names: MutableMapping[str, Value], read: Callable[[Expr], Expr] | None = None
    ) -> None:
        self.context = context
        self.names = names
        self._read = read
        self._array_functions = builtins.on_arrays(lambda value: int(self.constant(single(value))))
        self._span: Node | None = None

    @property
    def where(self) -> str:
        """The line of the expression being read."""
        return self.context.sources.where(self._span)

    def binding(self, iterators: dict[str, Value]) -> "Evaluator":
        return Evaluator(self.context, ChainMap(iterators, self.names), self._read)

    def reading(self, read: Callable[[Expr], Expr]) -> "Evaluator":
        return Evaluator(self.context, self.names, read)

    def __call__(self, node: Node) -> Value:
        kind, content = tagged(node)
        self._span = content.get("span") or self._span
        handler = getattr(self, f"_{kind}", None)
        if handler is None:
            raise unsupported(f"this kind of expression ({kind})", self.where)
        try:
            return handler(content)
        except ShapeError as error:
            raise BuildError(f"{self.where}: {error}. Check the array sizes.") from None

    def scalar(self, node: Node) -> Expr:
        return single(self(node))

    def constant(self, expression: Expr) -> Any:
        frozen = self.context.freeze(expression)
        if not frozen.is_constant:
            raise NotConstantError(unsupported("a size or loop range that changes", self.where))
        return frozen.value

    def outputs(self, node: Node) -> list[Value]:
        """All results of a function call."""
        kind, content = tagged(node)
        if kind != "FunctionCall":
            raise unsupported("several results of anything but a function call", self.where)
        return self.call(content["name"]["name"], content["args"])

    def call(self, name: str, arguments: Sequence[Node]) -> list[Value]:
        return self.context.call(name, [self(argument) for argument in arguments], self.where)

    def iterations(self, indices: Sequence[Node]) -> Iterator["Evaluator"]:
        """An evaluator for each pass of nested loops, with the first index outermost."""
        if not indices:
            yield self
            return
        name = indices[0].get("name") or indices[0]["ident"]
        for element in self(indices[0]["range"]):
            yield from self.binding({name: scalar(element)}).iterations(indices[1:])

    def named(self, name: str) -> Value:
        """A variable by its flat name, which may end in constant subscripts."""
        if name in self.names:
            return self.names[name]
        base, _, subscripts = name.rpartition("[")
        indices = subscripts[:-1].split(",")
        if base in self.names and all(index.strip().isdigit() for index in indices):
            return self.subscripted(self.names[base], [{"Index": {"value": int(i)}} for i in indices])
        raise unsupported(f"this reference to '{name}'", self.where)

    def cells(self, parts: Sequence[Node]) -> Value:
        """The variables that the parts of a name refer to, and not what they hold."""
        try:
            value = self.subscripted(self.names[parts[0]["ident"]], parts[0]["subs"])
            for part in parts[1:]:
                outer_dimensions = [{"Colon": {}}] * value.ndim if part["subs"] else []
                value = self.subscripted(values.field(value, part["ident"]), outer_dimensions + part["subs"])
        except (KeyError, TypeError):
            name = ".".join(part["ident"] for part in parts)
            raise unsupported(f"this reference to '{name}'", self.where) from None
        return value

    def subscripted(self, array: Value, subscripts: Sequence[Node]) -> Value:
        if len(subscripts) > array.ndim:
            raise ShapeError("there are more subscripts than dimensions")
        axis = 0
        for subscript in subscripts:
            kind, content = tagged(subscript)
            if kind == "Colon":
                axis += 1
                continue
            index = scalar(const(content["value"])) if kind == "Index" else self(content["expr"])
            rows = np.moveaxis(array, axis, 0)
            if index.ndim:
                picked = [self._pick(rows, element) for element in index]
                array = np.moveaxis(values.stack(picked) if picked else rows[:0], 0, axis)
                axis += 1
            else:
                array = self._pick(rows, single(index))
        return array

    def _pick(self, rows: Value, index: Expr) -> Value:
        if index.type == "Boolean":
            index = x.choose(index, const(2), x.ONE)
        # An index into a table stays settable. One into unknowns shapes the equations, so it cannot.
        if not index.is_constant and not all(map(self.context.is_parametric, values.leaves(rows))):
            index = self.context.freeze(index)
        if index.is_constant and 1 <= index.value <= len(rows):
            return rows[int(index.value) - 1, ...]
        if not len(rows):
            raise ShapeError("an empty array is indexed")
        choices = (rows[row, ...] for row in range(len(rows)))
        return elementwise(lambda *elements: x.select(index, list(elements)), *choices)

    def _Literal(self, node: Node) -> Value:
        kind, value = tagged(node["value"])
        return scalar(const(float(value) if kind == "Real" else value))

    def _VarRef(self, node: Node) -> Value:
        value = self._variables(node)
        return elementwise(self._read, value) if self._read else value

    def _variables(self, node: Node) -> Value:
        name, reference = node["name"]["name"], node["name"].get("component_ref")
        if name not in self.names and name in self.context.enumeration_literals:
            return scalar(const(self.context.enumeration_literals[name]))
        by_parts = name not in self.names and reference and reference["parts"][0]["ident"] in self.names
        value = self.cells(reference["parts"]) if by_parts else self.named(name)
        return self.subscripted(value, node["subscripts"])

    def _Index(self, node: Node) -> Value:
        kind, base = tagged(node["base"])
        if kind == "VarRef" and not base["subscripts"]:
            return self._VarRef({**base, "subscripts": node["subscripts"]})
        return self.subscripted(self(node["base"]), node["subscripts"])

    def _FieldAccess(self, node: Node) -> Value:
        try:
            return values.field(self(node["base"]), node["field"])
        except (KeyError, TypeError):
            raise unsupported(f"this reference to '{node['field']}'", self.where) from None

    def _Unary(self, node: Node) -> Value:
        operand = self(node["rhs"])
        if node["op"] in ("Plus", "DotPlus"):
            return operand
        return elementwise({"Minus": x.neg, "DotMinus": x.neg, "Not": x.negate}[node["op"]], operand)

    def _Binary(self, node: Node) -> Value:
        a, b = self(node["lhs"]), self(node["rhs"])
        if node["op"] == "Mul":
            return values.product(a, b)
        if node["op"] == "Exp" and a.ndim:
            power = self._array_functions["Identity"](scalar(const(len(a))))
            for _ in range(int(self.constant(single(b)))):
                power = values.product(power, a)
            return power
        return elementwise(_ON_ELEMENTS[node["op"].removesuffix("Elem")], a, b)

    def _If(self, node: Node) -> Value:
        if not node["branches"]:
            return self(node["else_branch"])
        (condition_node, then), *others = node["branches"]
        condition, rest = self.scalar(condition_node), {**node, "branches": others}
        if not condition.is_constant:
            try:
                a, b = self(then), self._If(rest)
                if a.shape != b.shape:
                    raise ShapeError("the branches of an if-expression differ in size")
                return elementwise(partial(x.choose, condition), a, b)
            except (BuildError, ShapeError):
                # A parameter may guard a branch that makes no sense without it.
                condition = self.context.freeze(condition)
                if not condition.is_constant:
                    raise
        return self(then) if condition.value else self._If(rest)

    def _Array(self, node: Node) -> Value:
        elements = [self(element) for element in node["elements"]]
        if node["kind"] == "Array":
            return values.stack(elements)
        axis = {"Vertical": 0, "Horizontal": 1}[node["kind"]]
        return np.concatenate([values.as_matrix(element) for element in elements], axis=axis)

    def _Range(self, node: Node) -> Value:
        first, last = (self.constant(self.scalar(node[end])) for end in ("start", "end"))
        step = self.constant(self.scalar(node["step"])) if node.get("step") else 1
        count = max(0, math.floor((last - first) / step + 1e-10) + 1)
        return values.tabulate((count,), lambda at: const(first + at[0] * step))

    def _ArrayComprehension(self, node: Node) -> Value:
        if node.get("filter"):
            raise unsupported("a filter in an array constructor", self.where)
        *inner, outermost = node["indices"]
        element = {"ArrayComprehension": {**node, "indices": inner}} if inner else node["expr"]
        return values.stack([evaluate(element) for evaluate in self.iterations([outermost])])

    def _FunctionCall(self, node: Node) -> Value:
        return self.call(node["name"]["name"], node["args"])[0]

    def _StringConversion(self, node: Node) -> Value:
        return elementwise(partial(apply, "text"), self(node["value"]))

    def _BuiltinCall(self, node: Node) -> Value:
        name = node["function"]
        if name in ("Der", "Pre", "Edge", "Change"):
            return self._history(name, node["args"][0])
        function = builtins.ON_SCALARS.get(name)
        if function is None and name not in self._array_functions:
            raise unsupported(f"{name[0].lower()}{name[1:]}()", self.where)
        arguments = [self(argument) for argument in node["args"]]
        return elementwise(function, *arguments) if function else self._array_functions[name](*arguments)

    def _history(self, name: str, argument: Node) -> Value:
        kind, content = tagged(argument)
        variables = self._variables(content) if kind == "VarRef" else self(argument)
        if name == "Der":
            return elementwise(self._der, variables)
        before = elementwise(self._pre, variables)
        if name == "Pre":
            return before
        if name == "Edge":
            return elementwise(lambda now, then: x.both(now, x.negate(then)), self(argument), before)
        return elementwise(_ON_ELEMENTS["Neq"], self(argument), before)

    def _der(self, variable: Expr) -> Expr:
        if self.context.is_parametric(variable):
            return x.ZERO
        if variable.op != "symbol":
            raise unsupported("der() of an expression", self.where)
        return x.ONE if variable == x.TIME else x.symbol(x.der_name(variable.value))

    def _pre(self, variable: Expr) -> Expr:
        if variable.op == "select":
            return x.select(variable.args[0], [self._pre(choice) for choice in variable.args[1:]])
        if self.context.is_parametric(variable) or variable == x.TIME:
            return variable
        if variable.op != "symbol":
            raise unsupported("pre() of an expression", self.where)
        return x.pre(variable)
