"""Modelica functions: evaluated if all arguments are constant, else compiled for their array sizes."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

from pyfmi_driver.compiler.embedded import expressions as x
from pyfmi_driver.compiler.embedded.expressions import Expr, Type
from pyfmi_driver.compiler.embedded.frontend import values
from pyfmi_driver.compiler.embedded.frontend.evaluator import (
    Context,
    Evaluator,
    Node,
    NotConstantError,
    tagged,
)
from pyfmi_driver.compiler.embedded.frontend.statements import Algorithm
from pyfmi_driver.compiler.embedded.frontend.values import Value
from pyfmi_driver.compiler.embedded.model import Action, Equation, Function, Guard, unsupported

_MOST_STEPS = 50_000


class _AssertionFailedError(Exception):
    """A call with constant arguments fails. The run reports it, if the call is ever made."""


class Functions:
    def __init__(
        self,
        context: Context,
        flat: Node,
        type_of: Callable[[int], Type],
        compiled: dict[str, Function],
    ) -> None:
        self._context, self._flat, self._type_of, self._compiled = context, flat, type_of, compiled
        self._versions: dict[Any, tuple[str, list[Value]]] = {}
        self._origins: dict[str, tuple[Node, Sequence[Value]]] = {}

    def call(self, name: str, arguments: Sequence[Value], where: str) -> list[Value]:
        declaration = self._flat["functions"].get(name)
        if declaration is None:
            raise unsupported(f"the function {name}()", where)
        if declaration.get("is_constructor"):
            return [values.scalar(self._inputs(declaration, arguments).names)]
        extra = [
            argument.ndim - len(declared.get("shape_expr") or ())
            for argument, declared in zip(arguments, declaration["inputs"], strict=False)
        ]
        if any(dimensions > 0 for dimensions in extra):
            return self._call_on_rows(name, arguments, extra, where)
        if declaration.get("external"):
            return self._external(declaration, arguments, where)
        if all(leaf.is_constant for argument in arguments for leaf in values.leaves(argument)):
            try:
                return self._run(declaration, arguments, lambda value, _: value, _fail_if_violated)
            except _AssertionFailedError:
                pass
        try:
            return self._call_compiled(declaration, arguments, ("String",))
        except NotConstantError:
            freeze = self._context.freeze
            frozen = [values.elementwise(lambda a: a if a.type == "Real" else freeze(a), v) for v in arguments]
            return self._call_compiled(declaration, frozen, ("String", "Integer", "Boolean"))

    def fold(self, node: Expr) -> Expr:
        """Evaluates the calls whose arguments have become constant since they were compiled."""
        if not node.args:
            return node
        node = x.rebuild(node, map(self.fold, node.args))
        if node.op != "call" or not all(argument.is_constant for argument in node.args):
            return node
        name, position = node.value
        declaration, formals = self._origins[name]
        actual = {f"$in{n}": argument for n, argument in enumerate(node.args, start=1)}
        arguments = [values.elementwise(lambda leaf: x.substitute(leaf, actual), value) for value in formals]
        try:
            results = self._run(declaration, arguments, lambda value, _: value, _fail_if_violated)
        except _AssertionFailedError:
            return node
        return [leaf for result in results for leaf in values.leaves(result)][position]

    def _call_on_rows(self, name: str, arguments: Sequence[Value], extra: list[int], where: str) -> list[Value]:
        """A function of scalars, applied to each element of arrays."""
        rows = next(len(argument) for argument, more in zip(arguments, extra, strict=True) if more > 0)
        results = [
            self.call(name, [a[row, ...] if more > 0 else a for a, more in zip(arguments, extra, strict=True)], where)[0]
            for row in range(rows)
        ]
        return [values.stack(results)]

    def _inputs(self, declaration: Node, arguments: Sequence[Value]) -> Evaluator:
        names = {declared["name"]: a for declared, a in zip(declaration["inputs"], arguments, strict=False)}
        evaluate = Evaluator(self._context, names)
        for declared in declaration["inputs"][len(arguments) :]:
            names[declared["name"]] = evaluate(declared["default"])
        return evaluate

    def _external(self, declaration: Node, arguments: Sequence[Value], where: str) -> list[Value]:
        external = declaration["external"]
        name = external.get("function_name") or declaration["name"].rpartition(".")[2]
        if name not in x.LIBM_FUNCTIONS:
            raise unsupported(f"the external function {declaration['name']}()", where)
        evaluate = self._inputs(declaration, arguments)
        passed = [evaluate.scalar(node) for node in external["args"]] or list(map(values.single, arguments))
        return [values.scalar(x.apply(name, *passed))]

    def _call_compiled(
        self, declaration: Node, arguments: Sequence[Value], built_in: tuple[Type, ...]
    ) -> list[Value]:
        """Constant arguments of the types ``built_in`` become part of the compiled version."""
        passed: list[Expr] = []

        def formal(leaf: Expr) -> Expr:
            if leaf.is_constant and leaf.type in built_in:
                return leaf
            passed.append(leaf)
            return x.symbol(f"$in{len(passed)}", leaf.type)

        formals = [values.elementwise(formal, argument) for argument in arguments]
        key = (declaration["name"], *((value.shape, *values.leaves(value)) for value in formals))
        if key not in self._versions:
            self._compile(key, declaration, formals, Function([f"$in{n + 1}" for n in range(len(passed))]))
        name, outputs = self._versions[key]
        position = count()
        return [
            values.elementwise(lambda cell: Expr("call", cell.type, tuple(passed), (name, next(position))), output)
            for output in outputs
        ]

    def _compile(self, key: Any, declaration: Node, formals: Sequence[Value], function: Function) -> None:
        name = f"{declaration['name']}#{len(self._origins)}"
        self._origins[name] = (declaration, formals)

        def define(value: Expr, where: str) -> Expr:
            if len(function.steps) > _MOST_STEPS:
                raise unsupported(f"loops as long as those of {declaration['name']}()", where)
            step = x.symbol(f"$step{len(function.steps)}", value.type)
            function.steps.append(Equation(step, value, where))
            return step

        def announce(outputs: list[Value]) -> None:
            # Known before the body is read, so that the function can call itself.
            self._versions[key] = (name, outputs)
            function.output_types = [cell.type for output in outputs for cell in values.leaves(output)]

        try:
            results = self._run(declaration, formals, define, function.steps.append, announce)
        except NotConstantError:
            self._versions.pop(key, None)
            raise
        function.outputs = [leaf for result in results for leaf in values.leaves(result)]
        self._compiled[name] = function

    def _run(
        self,
        declaration: Node,
        arguments: Sequence[Value],
        define: Callable[[Expr, str], Expr],
        act: Callable[[Action], None],
        announce: Callable[[list[Value]], None] = lambda _: None,
    ) -> list[Value]:
        targets = self._inputs(declaration, arguments)
        algorithm = Algorithm(targets, before=_blank, define=define, act=act)
        evaluate = targets.reading(algorithm.content)
        declared_values = declaration["outputs"] + declaration["locals"]
        for declared in _in_order_of_use(declared_values):
            default = evaluate(declared["default"]) if declared.get("default") else None
            cells = self._cells(declared, declared["name"], evaluate, default)
            targets.names[declared["name"]] = cells
            algorithm.open(cells)
            if default is not None:
                algorithm.assign(cells, default, Guard(), evaluate.where)
        outputs = [targets.names[declared["name"]] for declared in declaration["outputs"]]
        announce(outputs)
        algorithm.run(declaration["body"], Guard())
        return [values.elementwise(algorithm.content, output) for output in outputs]

    def _cells(self, declared: Node, name: str, evaluate: Evaluator, default: Value | None) -> Value:
        shape = []
        for axis, size in enumerate(declared.get("shape_expr") or ()):
            kind, content = tagged(size)
            if kind == "Colon" and default is None:
                raise unsupported(f"'{name}', an array of open size in a function", evaluate.where)
            if default is not None:
                shape.append(default.shape[axis])
            else:
                shape.append(content["value"] if kind == "Index" else evaluate.constant(evaluate.scalar(content["expr"])))

        def cell(index: tuple[int, ...]) -> Any:
            if declared.get("type_class") != "Record":
                return x.symbol(f"$cell:{name}{index}", self._type_of(declared["effective_type"]["canonical_type"]))
            constructor = self._flat["functions"].get(declared["type_name"])
            if constructor is None:
                raise unsupported(f"the record '{name}' in a function", evaluate.where)
            return {
                member["name"]: self._cells(member, f"{name}{index}.{member['name']}", evaluate, None)
                for member in constructor["inputs"]
            }

        return values.tabulate([int(size) for size in shape], cell)


def _blank(cell: Expr) -> Expr:
    return x.const({"Real": 0.0, "Integer": 0, "Boolean": False, "String": ""}[cell.type])  # type: ignore[arg-type]


def _fail_if_violated(action: Action) -> None:
    if action.condition != x.FALSE:
        raise _AssertionFailedError


def _mentions(node: Any) -> set[str]:
    if isinstance(node, list):
        return set().union(*map(_mentions, node))
    if not isinstance(node, dict):
        return set()
    if "VarRef" in node:
        return {node["VarRef"]["name"]["name"].partition(".")[0]} | _mentions(node["VarRef"]["subscripts"])
    return _mentions([value for key, value in node.items() if key != "span"])


def _in_order_of_use(declarations: list[Node]) -> list[Node]:
    """A default or a size may use a variable that is declared after it."""
    by_name = {declared["name"]: declared for declared in declarations}
    ordered: dict[str, Node] = {}

    def visit(name: str) -> None:
        if (declared := by_name.pop(name, None)) is not None:
            if "mentions" not in declared:
                declared["mentions"] = sorted(_mentions([declared.get("default"), declared.get("shape_expr")]))
            for used in declared["mentions"]:
                visit(used)
            ordered[name] = declared

    for declared in declarations:
        visit(declared["name"])
    return list(ordered.values())
