"""Writes the C file that defines one model for the runtime in fmu/runtime."""

from collections.abc import Iterable, Sequence

from pyfmi_driver.compiler.embedded import expressions as x
from pyfmi_driver.compiler.embedded.backend.blocks import (
    Assign,
    Block,
    Iteration,
    LinearSystem,
    NonlinearSystem,
)
from pyfmi_driver.compiler.embedded.backend.jacobian import jacobian
from pyfmi_driver.compiler.embedded.backend.plan import Plan, block_triggers, edge_symbols
from pyfmi_driver.compiler.embedded.backend.seed_reach import seeded_symbols
from pyfmi_driver.compiler.embedded.codegen.c_expressions import CWriter, c_number, c_string
from pyfmi_driver.compiler.embedded.codegen.layout import Layout
from pyfmi_driver.compiler.embedded.model import Action

# C compilers slow down badly on long functions. model.h has the same number.
_CHUNK = 128


def model_source(plan: Plan, layout: Layout, guid: str) -> str:
    return _ModelWriter(plan, layout).source(guid)


class _ModelWriter:
    def __init__(self, plan: Plan, layout: Layout) -> None:
        self._plan, self._slot = plan, layout.slot
        self._layout = layout
        self._c = CWriter(lambda name: f"v[{layout.slot(name)}]", plan.model.functions)
        self._lines = ['#include "model.h"', "", *self._c.functions()]
        self._warnings: dict[str, int] = {}

    def _function(self, name: str, statements: Iterable[str], *, extra: str = "", prefix: str = "") -> str:
        body = [f"    {statement}" for statement in statements]
        self._lines += [
            "",
            f"{prefix}static void {name}(Model *m{extra}) {{",
            "    MODEL_VALUES;",
            *body,
            "}",
        ]
        return name

    def _long_function(self, name: str, statements: Sequence[str], *, prefix: str = "") -> str:
        if len(statements) > 4 * _CHUNK:
            starts = range(0, len(statements), _CHUNK)
            apart = prefix or "MODEL_APART "
            parts = [
                self._function(f"{name}_{at}", statements[at : at + _CHUNK], prefix=apart) for at in starts
            ]
            statements = [f"{part}(m);" for part in parts]
        return self._function(name, statements, prefix=prefix)

    def _array(self, c_type: str, items: Iterable[object]) -> str:
        name, texts = f"table{len(self._lines)}", [str(item) for item in items]
        if not texts:
            return "0"
        rows = (", ".join(texts[at : at + 10]) + "," for at in range(0, len(texts), 10))
        self._lines += ["", f"static const {c_type} {name}[] = {{", *(f"    {row}" for row in rows), "};"]
        return name

    def _slots(self, names: Iterable[str]) -> str:
        return self._array("int", map(self._slot, names))

    def _system(self, block: LinearSystem | NonlinearSystem) -> str:
        c, name = self._c, f"system{len(self._lines)}"
        if isinstance(block, LinearSystem):
            size, unknowns = len(block.targets), block.targets
            column = {target: index for index, target in enumerate(unknowns)}
            body = [
                f"out[{row * size + column[target]}] = {c(entry)};"
                for row, entries in enumerate(block.coefficients)
                for target, entry in entries.items()
            ]
            body += [
                f"out[{size * size + row}] = {c(x.neg(value))};" for row, value in enumerate(block.constants)
            ]
            solver, scales = "linear", ""
        else:
            unknowns = block.guessed
            body = [self._statement(step) for step in block.steps]
            body += [f"out[{row}] = {c(residual)};" for row, residual in enumerate(block.residuals)]
            nominals = (self._nominal(target) for target in unknowns)
            sizes = (c_number(abs(n.value)) if n.is_constant else "1.0" for n in nominals)
            solver, scales = "nonlinear", f", {self._array('double', sizes)}"
        self._function(name, body, extra=", double *out")
        return (
            f"model_solve_{solver}(m, {name}, {len(unknowns)}, {self._slots(unknowns)}{scales}, "
            f"{c_string(block.where)});"
        )

    def _nominal(self, name: str) -> x.Expr:
        variable = self._plan.model.variables.get(name)
        return (
            x.ONE
            if variable is None or variable.nominal is None or variable.nominal.equals(0)
            else variable.nominal
        )

    def _statement(self, step: Block | Iteration) -> str:
        if isinstance(step, Assign):
            return f"{self._c.place(step.target)} = {self._c(step.value)};"
        if not isinstance(step, Iteration):
            return self._system(step)
        # One switch at a time: flipping several at once can cycle for ever.
        flips = " || ".join(
            f"model_flip(&{self._c.place(s.target)}, {self._c(s.value)})" for s in step.switches
        )
        body = " ".join(map(self._statement, step.blocks))
        again = f"model_try_again(m, &tries, {c_string(step.switches[0].where)})"
        first = " ".join(map(self._statement, step.switches))
        return f"{{ int tries = 0; {first} do {{ {body} }} while (({flips}) && {again}); }}"

    def _event_statement(self, block: Block) -> str:
        if isinstance(block, Assign):
            return f"model_assign(m, {self._slot(block.target)}, {self._c(block.value)});"
        before = ", ".join(map(self._c.place, block.targets))
        changes = f"model_note_changes(m, {len(block.targets)}, {self._slots(block.targets)}, before);"
        return f"{{ const double before[] = {{{before}}}; {self._system(block)} {changes} }}"

    def _action(self, action: Action) -> str:
        condition = self._c(action.condition)
        if action.kind == "reinit":
            state, value = action.arguments
            return f"if ({condition}) model_reinit(m, {self._slot(state.value)}, {self._c(value)});"
        report = self._c.report(action)
        if action.kind == "warning":
            warned = self._c.place(f"$warned{self._warnings.setdefault(report, len(self._warnings))}")
            return f"if ({condition} && !{warned}) {{ {warned} = 1; {report} }}"
        return f"if ({condition}) {report}"

    def _event_chunks(self) -> str:
        plan = self._plan
        statements = [self._event_statement(block) for block in plan.event_blocks]
        statements += [self._action(action) for action in plan.when_actions + plan.settled_actions]
        chunks = []
        for at in range(0, len(statements), _CHUNK):
            cases = [
                f"case {n}: {statement} break;" for n, statement in enumerate(statements[at : at + _CHUNK])
            ]
            chunks.append(self._function(f"events{at}", ["switch (step) {", *cases, "}"], extra=", int step"))
        return self._array("EventChunk", chunks)

    def _event_tables(self) -> dict[str, object]:
        plan = self._plan
        triggers = [block_triggers(block) for block in plan.event_blocks]
        triggers += [edge_symbols(action.condition) for action in plan.when_actions]
        triggers += [action.condition.symbols for action in plan.settled_actions]
        readers: list[list[int]] = [[] for _ in self._layout.slots]
        for step, symbols in enumerate(triggers):
            for name in symbols & plan.varying:
                readers[self._slot(name)].append(step)
        offsets = [0]
        for steps in readers:
            offsets.append(offsets[-1] + len(steps))
        step_of = {block.targets[0]: step for step, block in enumerate(plan.event_blocks)}
        moving = [step for step, symbols in enumerate(triggers) if not symbols.isdisjoint(plan.continuous)]
        slots = self._layout.slots
        remembered = [name for name in slots if name in plan.continuous and x.pre_name(name) in slots]
        return {
            "event_step_count": len(triggers),
            "first_settled_step": len(triggers) - len(plan.settled_actions),
            "reader_offsets": self._array("int", offsets),
            "readers": self._array("int", (step for steps in readers for step in steps)),
            "pre_slots": self._array("int", (slots.get(x.pre_name(name), 0) for name in slots)),
            "moving_step_count": len(moving),
            "moving_steps": self._array("int", moving),
            "remembered_count": len(remembered),
            "remembered_slots": self._slots(remembered),
            "timer_count": len(plan.timers),
            "timer_steps": self._array("int", (step_of[name] for name in plan.timers)),
        }

    def _seed_tables(self) -> dict[str, object]:
        plan = self._plan
        if (seeded := seeded_symbols(plan)) is None:
            return {}
        used = [{*block.reads, *block.targets} for block in plan.event_blocks]
        used += [set(action.symbols) for action in plan.when_actions + plan.settled_actions]
        return {
            "seeded_slots": self._array(
                "unsigned char", (int(name in seeded) for name in self._layout.slots)
            ),
            "seeded_steps": self._array(
                "unsigned char", (int(not seeded.isdisjoint(names)) for names in used)
            ),
        }

    def _jacobian(self) -> object:
        if (found := jacobian(self._plan)) is None:
            return 0
        c = CWriter(
            lambda name: name[1:] if name.startswith("%") else self._c.place(name), self._plan.model.functions
        )
        body = [f"const double {c.place(step.target)} = {c(step.value)};" for step in found.steps]
        body += [
            f"out[{column} * stride + {row}] = {c(value)};" for (row, column), value in found.entries.items()
        ]
        total = x.combine("add", list(found.entries.values()), x.ZERO)
        head = "static double jacobian(Model *m, double *restrict out, int stride) {"
        self._lines += [
            "",
            head,
            "    MODEL_VALUES;",
            *(f"    {line}" for line in body),
            f"    return {c(total)};",
            "}",
        ]
        return "jacobian"

    def _vector(self, name: str, entries: Iterable[x.Expr]) -> str:
        return self._function(
            name, [f"out[{n}] = {self._c(e)};" for n, e in enumerate(entries)], extra=", double *out"
        )

    def source(self, guid: str) -> str:
        plan, layout = self._plan, self._layout

        start = [*map(self._statement, plan.initialization), *map(self._action, plan.initial_actions)]
        stages = [
            self._long_function(f"stage{n}", [*map(self._statement, stage)])
            for n, stage in enumerate(plan.stages)
        ]
        fields: dict[str, object] = {
            "guid": c_string(guid),
            "state_count": len(plan.states),
            "indicator_count": len(plan.indicators),
            "initialize": self._long_function("initialize", start, prefix="MODEL_RARE "),
            "stages": f"{{{', '.join(stages)}}}",
            "indicators": self._vector("indicators", plan.indicators),
            "nominals": self._vector(
                "nominals", (x.apply("abs", self._nominal(name)) for name in plan.states)
            ),
            "check_step": self._function("check_step", map(self._action, plan.step_actions))
            if plan.step_actions
            else 0,
            "event_chunks": self._event_chunks(),
            "jacobian": self._jacobian(),
        }
        references = [
            f"{{{r.slot}, {int(r.negated)}, MODEL_{r.type.upper()}, {r.stage}, MODEL_{r.access}, {c_string(r.name)}}}"
            for r in layout.references
        ]
        # Last, because writing the code above is what hands out the slots.
        fields |= self._event_tables() | self._seed_tables()
        fields |= {
            "slot_count": len(layout.slots),
            "start_values": self._array("double", map(c_number, layout.start_values)),
            "variable_count": len(references),
            "variables": self._array("ModelVariable", references),
        }
        members = (f"    .{name} = {value}," for name, value in fields.items())
        return "\n".join([*self._lines, "", "const ModelDefinition model_definition = {", *members, "};", ""])
