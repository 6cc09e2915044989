"""Runs the statements of an algorithm symbolically, which leaves one definition for each assignment."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from pyfmi_driver.compiler.embedded import expressions as x
from pyfmi_driver.compiler.embedded.expressions import FALSE, Expr
from pyfmi_driver.compiler.embedded.frontend import values
from pyfmi_driver.compiler.embedded.frontend.evaluator import Evaluator, Node, tagged
from pyfmi_driver.compiler.embedded.frontend.values import Value
from pyfmi_driver.compiler.embedded.model import Action, Guard, unsupported

Define = Callable[[Expr, str], Expr]


def narrowed(guard: Guard, condition: Expr) -> Guard:
    if guard.in_when:
        condition = x.no_event(condition)
    return replace(
        guard, condition=x.both(guard.condition, condition), at_start=x.both(guard.at_start, condition)
    )


def guarded(guard: Guard, value: Expr, otherwise: Expr) -> Expr:
    if guard.in_when:
        return x.when(guard.condition, x.no_event(value), otherwise, guard.at_start)
    return x.choose(guard.condition, value, otherwise)


def when_guards(conditions: Sequence[Value], define: Define, where: str) -> Iterator[Guard]:
    """The guard of each branch of a when-clause. An earlier branch shuts out the later ones."""
    earlier, earlier_at_start = FALSE, False
    for condition in conditions:
        triggers = [define(trigger, where) for trigger in condition.flat if trigger != x.INITIAL]
        edge = x.combine("or", [x.both(trigger, x.negate(x.pre(trigger))) for trigger in triggers], FALSE)
        at_start = len(triggers) < condition.size
        yield Guard(x.both(edge, x.negate(earlier)), x.const(at_start and not earlier_at_start), in_when=True)
        earlier, earlier_at_start = x.apply("or", earlier, edge), earlier_at_start or at_start


def _message_parts(message: Expr) -> tuple[Expr, ...]:
    if message.op == "concat":
        return _message_parts(message.args[0]) + _message_parts(message.args[1])
    if message.op == "text":
        return (x.no_event(message.args[0]),)
    return (message if message.is_constant else x.const("..."),)


def action(kind: Any, guard: Guard, arguments: tuple[Expr, ...], where: str) -> Action:
    if kind != "reinit":
        arguments = _message_parts(arguments[0])
    return Action(kind, guard.condition, arguments, where, guard.at_start, guard.in_when)


def assertion(node: Node, evaluate: Evaluator, guard: Guard) -> Action:
    violated = narrowed(guard, x.no_event(x.negate(evaluate.scalar(node["condition"]))))
    warns = node.get("level") and evaluate.constant(evaluate.scalar(node["level"])) == 1
    where = evaluate.context.sources.where(node.get("span")) or evaluate.where
    return action("warning" if warns else "error", violated, (evaluate.scalar(node["message"]),), where)


class Algorithm:
    """One pass over statements.

    ``targets`` names the variables, whose symbols stand for storage cells. ``current`` holds what each
    assigned cell contains so far, and ``before`` gives a cell's content ahead of its first assignment.
    """

    def __init__(
        self,
        targets: Evaluator,
        *,
        before: Callable[[Expr], Expr],
        define: Define,
        act: Callable[[Action], None],
    ) -> None:
        self.current: dict[str, Expr] = {}
        self.cells: dict[str, Expr] = {}
        self._targets, self._before, self._define, self._act = targets, before, define, act

    def open(self, variable: Value) -> None:
        """Declares that the statements assign to ``variable``."""
        for cell in values.leaves(variable):
            if cell.value not in self.cells:
                self.cells[cell.value], self.current[cell.value] = cell, self._before(cell)

    def content(self, expression: Expr) -> Expr:
        """A reference to cells, with each replaced by what it holds now."""
        if expression.op == "select":
            return x.select(expression.args[0], [self.content(choice) for choice in expression.args[1:]])
        return self.current.get(expression.value, expression) if expression.op == "symbol" else expression

    def _named(self, value: Expr, where: str) -> Expr:
        """Keeps expressions from growing with every statement that uses them."""
        return self._define(value, where) if value.args and value.type != "String" else value

    def assign(self, target: Value, value: Value, guard: Guard, where: str) -> None:
        for cell, new in values.pairs(target, value, where):
            self._store(cell, new, guard, where)

    def _store(self, cell: Expr, value: Expr, guard: Guard, where: str) -> None:
        if cell.op == "select":
            index = self._named(cell.args[0], where)
            if not index.is_constant or not 1 <= index.value < len(cell.args):
                outside = x.apply("or", x.apply("lt", index, x.ONE), x.apply("le", x.const(len(cell.args)), index))
                self._act(action("error", narrowed(guard, outside), (x.const("Index out of range."),), where))
            for position, choice in enumerate(cell.args[1:], start=1):
                self._store(choice, value, narrowed(guard, x.apply("eq", index, x.const(position))), where)
        elif guard.condition != FALSE or guard.at_start != FALSE:
            typed = x.apply("real", value) if cell.type == "Real" else value
            self.current[cell.value] = self._named(guarded(guard, typed, self.current[cell.value]), where)

    def run(self, statements: Sequence[Node], guard: Guard, evaluate: Evaluator | None = None) -> None:
        evaluate = evaluate or self._targets.reading(self.content)
        for statement in statements:
            kind, node = tagged(statement)
            where = evaluate.context.sources.where(node.get("span"))
            match kind:
                case "Assignment":
                    self.assign(evaluate.cells(node["comp"]["parts"]), evaluate(node["value"]), guard, where)
                case "If":
                    self._branch(node, guard, evaluate, where)
                case "For":
                    for inner in evaluate.iterations(node["indices"]):
                        self.run(node["equations"], guard, inner)
                case "When":
                    conditions = [evaluate(block["cond"]) for block in node["blocks"]]
                    guards = list(when_guards(conditions, self._define, where))
                    for block, active in zip(node["blocks"], guards, strict=True):
                        self.run(block["stmts"], active, evaluate)
                case "FunctionCall":
                    self._call(node, guard, evaluate, where)
                case "Assert":
                    self._act(assertion(node, evaluate, guard))
                case "Reinit":
                    state = values.single(evaluate.cells(node["variable"]["parts"]))
                    self._act(action("reinit", guard, (state, evaluate.scalar(node["value"])), where))
                case "Empty":
                    pass
                case _:
                    raise unsupported(f"the {kind.lower()} statement", where)

    def _branch(self, node: Node, guard: Guard, evaluate: Evaluator, where: str) -> None:
        taken = []
        # All conditions are read first: a branch may change what a later condition looks at.
        for block in node["cond_blocks"]:
            condition = evaluate.scalar(block["cond"])
            if not condition.is_constant:
                condition = self._named(guarded(guard, condition, FALSE), where)
            if condition != FALSE:
                taken.append((block["stmts"], narrowed(guard, condition)))
            if condition == x.TRUE:
                break
            guard = narrowed(guard, x.negate(condition))
        else:
            taken.append((node.get("else_block") or [], guard))
        for statements, branch_guard in taken:
            self.run(statements, branch_guard, evaluate)

    def _call(self, node: Node, guard: Guard, evaluate: Evaluator, where: str) -> None:
        name = node["comp"].get("name") or ".".join(part["ident"] for part in node["comp"]["parts"])
        if name == "terminate":
            self._act(action("terminate", guard, (evaluate.scalar(node["args"][0]),), where))
        elif name == "assert":
            parts = dict(zip(("condition", "message", "level"), node["args"], strict=False))
            self._act(assertion({**parts, "span": node.get("span")}, evaluate, guard))
        elif not node["outputs"]:
            raise unsupported(f"calling {name}() for its side effects", where)
        else:
            for output, result in zip(node["outputs"], evaluate.call(name, node["args"]), strict=False):
                if output:
                    self.assign(evaluate.cells(output["parts"]), result, guard, where)
