"""Reads rumoca's flat model into ours."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from pyfmi_driver.compiler.embedded import expressions as x
from pyfmi_driver.compiler.embedded.expressions import Expr
from pyfmi_driver.compiler.embedded.frontend import statements, values
from pyfmi_driver.compiler.embedded.frontend.evaluator import Evaluator, Node, tagged
from pyfmi_driver.compiler.embedded.frontend.flatten import flatten
from pyfmi_driver.compiler.embedded.frontend.forwarding import restore_forwarding
from pyfmi_driver.compiler.embedded.frontend.sources import Sources
from pyfmi_driver.compiler.embedded.frontend.variables import Variables
from pyfmi_driver.compiler.embedded.model import Action, Equation, Guard, Model, unsupported
from pyfmi_driver.compiler.request import BuildRequest
from pyfmi_driver.errors import BuildError


def read_model(request: BuildRequest) -> Model:
    sources = Sources(request.roots)
    flat = flatten(request, sources)
    restore_forwarding(flat["variables"], sources.forwarded_names())
    model = Model(request.model, flat["model_description"] or "", experiment=sources.experiment(request.model))
    variables = Variables(flat, sources, model)
    variables.freeze_structure()
    variables.define()
    reader = _Reader(model, variables.evaluate)
    model.equations += reader.equations(flat["equations"], flat["structured_equations"])
    model.initial_equations += reader.equations(flat["initial_equations"], flat["initial_structured_equations"])
    for chain in flat["when_chains"]:
        reader.when_clause([chain["first"], *chain["else_when"]])
    for initial, prefix in ((False, ""), (True, "initial_")):
        for node in flat[f"{prefix}assert_equations"]:
            reader.act(statements.assertion(node, variables.evaluate, Guard()), initial=initial)
        for node in flat[f"{prefix}algorithms"]:
            reader.algorithm(node, initial=initial)
    variables.settle_parameters()
    return model


class _Reader:
    def __init__(self, model: Model, evaluate: Evaluator) -> None:
        self._model, self._evaluate = model, evaluate
        self._where = evaluate.context.sources.where

    def act(self, action: Action, *, initial: bool = False) -> None:
        self._model.actions.append(replace(action, condition=x.FALSE) if initial else action)

    def equations(self, nodes: Sequence[Node], families: Sequence[Node]) -> list[Equation]:
        residuals = [(node["residual"], self._evaluate) for node in nodes]
        # For a long for-loop rumoca lists `... = 0` in place of most equations, and keeps the real one aside.
        for family in families:
            if not family["interiors_materialized"]:
                start = family["first_equation_index"]
                expanded = list(self._expand(family, self._where(nodes[start]["span"])))
                residuals[start : start + len(expanded)] = expanded
        return [
            Equation(lhs, rhs, self._where(node["span"]))
            for node, (residual, evaluate) in zip(nodes, residuals, strict=True)
            for lhs, rhs in _sides(residual, evaluate, self._where(node["span"]))
        ]

    def _expand(self, family: Node, where: str) -> Iterator[tuple[Node, Evaluator]]:
        template = family.get("template")
        if not template or len(template["body"]) != family["equations_per_point"]:
            raise unsupported("this for-loop of equations", where)
        binders = family["domain"]["binders"]
        ranges = [range(b["lower"], b["upper"] + (1 if b["step"] > 0 else -1), b["step"]) for b in binders]
        for point in product(*ranges):
            names = {b["display_name"]: values.scalar(x.const(i)) for b, i in zip(binders, point, strict=True)}
            for residual in template["body"]:
                yield residual, self._evaluate.binding(names)

    def when_clause(self, branches: Sequence[Node]) -> None:
        where = self._where(branches[0].get("span"))
        conditions = [self._evaluate(branch["condition"]) for branch in branches]
        cases: dict[Expr, list[tuple[Guard, Expr, str]]] = {}
        for branch, guard in zip(branches, statements.when_guards(conditions, self._model.define, where), strict=True):
            for target, *case in self._when_equations(branch["equations"], guard):
                cases.setdefault(target, []).append(tuple(case))  # type: ignore[arg-type]
        for target, found in cases.items():
            if target.op != "symbol":
                raise unsupported("a changing subscript on the left of a when-equation", found[0][2])
            value = x.pre(target)
            for guard, assigned, _ in reversed(found):
                value = statements.guarded(guard, assigned, value)
            self._model.variables[target.value].declared_discrete = True
            self._model.equations.append(Equation(target, value, found[0][2], assignment=True))

    def _when_equations(self, nodes: Sequence[Node], guard: Guard) -> Iterator[tuple[Expr, Guard, Expr, str]]:
        evaluate = self._evaluate
        for kind, node in map(tagged, nodes):
            where = self._where(node.get("span"))
            match kind:
                case "Assign":
                    for target, value in values.pairs(evaluate.named(node["target"]), evaluate(node["value"]), where):
                        yield target, guard, value, where
                case "FunctionCallOutputs":
                    for name, result in zip(node["outputs"], evaluate.outputs(node["function"]), strict=False):
                        for target, value in values.pairs(evaluate.named(name), result, where):
                            yield target, guard, value, where
                case "Conditional":
                    remaining = guard
                    for condition_node, equations in node["branches"]:
                        condition = evaluate.scalar(condition_node)
                        yield from self._when_equations(equations, statements.narrowed(remaining, condition))
                        remaining = statements.narrowed(remaining, x.negate(condition))
                    yield from self._when_equations(node["else_branch"] or [], remaining)
                case "Reinit":
                    for pair in values.pairs(evaluate.named(node["state"]), evaluate(node["value"]), where):
                        self.act(statements.action("reinit", guard, pair, where))
                case "Terminate":
                    self.act(statements.action("terminate", guard, (evaluate.scalar(node["message"]),), where))
                case "Assert":
                    self.act(statements.assertion(node, evaluate, guard))
                case _:
                    raise unsupported(f"this equation in a when-clause ({kind})", where)

    def algorithm(self, node: Node, *, initial: bool) -> None:
        variables, where = self._model.variables, self._where(node.get("span"))
        for parts, in_when in _targets(node["statements"], in_when=False):
            for cell in self._assigned(parts):
                variables[cell.value].declared_discrete |= in_when

        def before(cell: Expr) -> Expr:
            variable = variables[cell.value]
            discrete = variable.declared_discrete or variable.type != "Real"
            return x.pre(cell) if discrete and not initial else variable.start

        algorithm = statements.Algorithm(
            self._evaluate,
            before=before,
            define=lambda value, line: self._model.define(value, line, initial=initial),
            act=lambda action: self.act(action, initial=initial),
        )
        for parts, _ in _targets(node["statements"], in_when=False):
            for cell in self._assigned(parts):
                algorithm.open(values.scalar(cell))
        algorithm.run(node["statements"], Guard())
        equations = self._model.initial_equations if initial else self._model.equations
        for name, cell in algorithm.cells.items():
            equations.append(Equation(cell, algorithm.current[name], where, assignment=not initial))

    def _assigned(self, parts: Sequence[Node]) -> Iterator[Expr]:
        """An algorithm that assigns to one element of an array defines the whole array."""
        try:
            return values.leaves(self._evaluate.cells([*parts[:-1], {**parts[-1], "subs": []}]))
        except BuildError:
            return values.leaves(self._evaluate.cells([{**part, "subs": []} for part in parts]))


def _sides(residual: Node, evaluate: Evaluator, where: str) -> Iterator[tuple[Expr, Expr]]:
    kind, content = tagged(residual)
    if kind != "Binary" or content["op"] != "Sub":
        yield from (_split(leaf) for leaf in values.leaves(evaluate(residual)))
        return
    left_kind, left = tagged(content["lhs"])
    if left_kind == "Tuple":
        for target, result in zip(left["elements"], evaluate.outputs(content["rhs"]), strict=False):
            if tagged(target)[0] != "Empty":
                yield from values.pairs(evaluate(target), result, where)
        return
    lhs, rhs = evaluate(content["lhs"]), evaluate(content["rhs"])
    if lhs.ndim and rhs.shape == () and isinstance(rhs.item(), Expr) and rhs.item().equals(0):
        rhs = values.filled(lhs.shape, x.ZERO)
    yield from values.pairs(lhs, rhs, where)


def _split(residual: Expr) -> tuple[Expr, Expr]:
    """The two sides of ``residual = 0``, where an if-equation has the same left side in every branch."""
    if residual.op == "sub":
        return residual.args[0], residual.args[1]
    if residual.op == "if":
        (left, then), (other_left, otherwise) = _split(residual.args[1]), _split(residual.args[2])
        if left == other_left:
            return left, x.choose(residual.args[0], then, otherwise)
    return residual, x.ZERO


def _targets(nodes: Sequence[Node], *, in_when: bool) -> Iterator[tuple[Sequence[Node], bool]]:
    for kind, node in map(tagged, nodes):
        if kind == "Assignment":
            yield node["comp"]["parts"], in_when
        elif kind == "FunctionCall":
            yield from ((output["parts"], in_when) for output in node["outputs"] if output)
        blocks = [block["stmts"] for block in node.get("cond_blocks", []) + node.get("blocks", [])]
        for block in (*blocks, node.get("else_block") or [], node.get("equations") or []):
            yield from _targets(block, in_when=in_when or kind == "When")
