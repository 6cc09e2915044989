"""The flat model's variables as scalars, and the parameters that compiling has to fix."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pyfmi_driver.compiler.embedded import expressions as x
from pyfmi_driver.compiler.embedded.expressions import Expr, Type
from pyfmi_driver.compiler.embedded.frontend import values
from pyfmi_driver.compiler.embedded.frontend.evaluator import Evaluator, Node, tagged
from pyfmi_driver.compiler.embedded.frontend.functions import Functions
from pyfmi_driver.compiler.embedded.frontend.sources import Sources
from pyfmi_driver.compiler.embedded.frontend.values import Value
from pyfmi_driver.compiler.embedded.model import Equation, Model, Variable, unsupported
from pyfmi_driver.errors import BuildError


def _prefix(value: str | Node) -> str:
    return value if isinstance(value, str) else tagged(value)[0]


class Variables:
    """Declares every variable in ``model``, and is the context in which expressions are read."""

    def __init__(self, flat: Node, sources: Sources, model: Model) -> None:
        self.sources = sources
        self.enumeration_literals: dict[str, int] = flat["enum_literal_ordinals"]
        self._flat, self._model = flat, model
        self._types: dict[int, Type] = {
            flat["predefined_types"][name.lower()]: name  # type: ignore[misc]
            for name in ("Real", "Integer", "Boolean", "String")
        }
        self._functions = Functions(self, flat, self._type_of, model.functions)
        self._declarations: dict[str, Node] = {}
        self._bindings: dict[str, Expr] = {}
        self._open: set[str] = set()
        self._frozen: dict[str, Expr] = {}
        self._names: dict[str, Value] = {"time": values.scalar(x.TIME)}
        self.evaluate = Evaluator(self, self._names)
        declared = [v for v in flat["variables"].values() if not sources.is_outer(v["source_span"])]
        for declaration in declared:
            self._declare(declaration)
        self._names.update(_component_tree(declared, self._names))
        for name in flat["variables"].keys() - self._names.keys():
            self._link_outer(name)
        self._declared = declared

    def _type_of(self, type_id: int) -> Type:
        return self._types.get(type_id, "Integer")

    def _declare(self, declaration: Node) -> None:
        name, variability = declaration["name"], _prefix(declaration["variability"])
        type_id = self._flat["effective_types"][str(declaration["type_id"])]["canonical_type"]
        causality = _prefix(declaration["causality"])
        top = declaration["component_ref"]["parts"][0]["ident"]
        at_top = top == name or top in self._flat["top_level_connectors"]
        public = at_top and not declaration["is_protected"]
        kind: Any = "unknown"
        if variability in ("Parameter", "Constant"):
            kind = variability.lower()
        elif causality == "Input" and public and not declaration["binding"]:
            kind = "input"
        fixed = np.resize(declaration["fixed"] or [kind != "unknown"], declaration["dims"])

        def scalar_at(index: tuple[int, ...]) -> Expr:
            subscripts = f"[{','.join(str(i + 1) for i in index)}]" if index else ""
            variable = Variable(
                name + subscripts,
                self._type_of(type_id),
                "calculated" if kind == "parameter" and not fixed[index] else kind,
                fixed=bool(fixed[index]),
                declared_discrete=variability == "Discrete",
                output=causality == "Output" and public and kind == "unknown",
                hidden=declaration["is_protected"],
                unit=declaration["unit"] or "",
                description=declaration["description"] or "",
                enumeration=None if type_id in self._types else self._enumeration(declaration),
                where=self.sources.where(declaration["source_span"]),
            )
            self._model.variables[variable.name] = variable
            self._declarations[variable.name] = declaration
            return variable.symbol

        self._names[name] = values.tabulate(declaration["dims"], scalar_at)

    def _enumeration(self, declaration: Node) -> tuple[str, tuple[str, ...]] | None:
        literal = (declaration["start"] or {}).get("VarRef", {}).get("name", {}).get("name", "")
        if literal not in self.enumeration_literals:
            return None
        type_name = literal.rpartition(".")[0]
        items = {
            ordinal: name.rpartition(".")[2].strip("'")
            for name, ordinal in self.enumeration_literals.items()
            if name.rpartition(".")[0] == type_name
        }
        return type_name, tuple(items[ordinal] for ordinal in sorted(items))

    def _link_outer(self, name: str) -> None:
        """rumoca keeps an ``outer`` variable as a dead copy. Any use of it must reach the ``inner`` one."""
        *scopes, _, last = name.split(".") if "." in name else ("", name)
        for depth in range(len(scopes), -1, -1):
            if (inner := ".".join([*scopes[:depth], last])) in self._names:
                self._names[name] = self._names[inner]
                return

    def call(self, name: str, arguments: Sequence[Value], where: str) -> list[Value]:
        def known(leaf: Expr) -> Expr:
            return self.freeze(leaf) if leaf.type == "String" else x.substitute(leaf, self._frozen)

        return self._functions.call(name, [values.elementwise(known, value) for value in arguments], where)

    def is_parametric(self, expression: Expr) -> bool:
        return all(self._kind(name) in ("parameter", "constant", "calculated") for name in expression.symbols)

    def _kind(self, name: str) -> str:
        return self._model.variables[name].kind if name in self._model.variables else ""

    def _attribute(self, declaration: Node, key: str) -> dict[str, Expr]:
        if not declaration[key]:
            return {}
        cells, value = self._names[declaration["name"]], self.evaluate(declaration[key])
        if key != "binding" and cells.shape[cells.ndim - value.ndim :] == value.shape:
            value = np.broadcast_to(value, cells.shape)
        where = self.sources.where(declaration["source_span"])
        return {cell.value: element for cell, element in values.pairs(cells, value, where)}

    def _binding(self, name: str) -> Expr:
        """The expression that a parameter or constant is given."""
        if name not in self._bindings:
            declaration = self._declarations[name]
            self._bindings.update(self._attribute(declaration, "binding" if declaration["binding"] else "start"))
        return self._bindings.get(name, x.ZERO)

    def _depends_on_initialization(self, expression: Expr) -> bool:
        for name in expression.symbols - self._frozen.keys():
            if self._kind(name) not in ("parameter", "constant"):
                return True
            if name in self._open:
                where = self._model.variables[name].where
                raise BuildError(f"{where}: the parameter '{name}' depends on itself. Give it a value.")
            self._open.add(name)
            try:
                if self._depends_on_initialization(self._binding(name)):
                    return True
            finally:
                self._open.remove(name)
        return False

    def freeze(self, expression: Expr) -> Expr:
        if expression.is_constant or self._depends_on_initialization(expression):
            return expression
        for name in sorted(expression.symbols - self._frozen.keys()):
            self._frozen[name] = self.freeze(self._binding(name))
        return self._functions.fold(x.substitute(expression, self._frozen))

    def freeze_structure(self) -> None:
        """Fixes the parameters that rumoca has already used to shape the equations."""
        deciding = self.sources.deciding_names({v["source_span"]["source"] for v in self._declared})
        names = []
        for selection in self._flat.get("parameter_branch_selections", ()):
            for candidates in selection["references"]:
                names += [name for name in candidates if name in self._names][:1]
        for declaration in self._declared:
            evaluated = declaration["evaluate"] and not self._flat["variable_final_flags"].get(declaration["name"])
            if evaluated or declaration["component_ref"]["parts"][-1]["ident"] in deciding:
                names.append(declaration["name"])
        for name in names:
            for cell in values.leaves(self._names[name]):
                self.freeze(cell)
        for variable in self._model.variables.values():
            if variable.kind == "constant" or variable.type == "String":
                self.freeze(variable.symbol)
            if variable.type == "String" and variable.name not in self._frozen:
                raise unsupported(f"the String variable '{variable.name}'", variable.where)

    def define(self) -> None:
        """Adds the attributes and binding equations of the variables to the model."""
        for declaration in self._declared:
            starts, nominals = self._attribute(declaration, "start"), self._attribute(declaration, "nominal")
            lows, highs = self._attribute(declaration, "min"), self._attribute(declaration, "max")
            bindings = self._attribute(declaration, "binding")
            for cell in self._names[declaration["name"]].flat:
                variable = self._model.variables[cell.value]
                variable.start = starts.get(cell.value, x.FALSE if cell.type == "Boolean" else x.ZERO)
                variable.nominal = nominals.get(cell.value)
                variable.minimum, variable.maximum = (_number(bounds.get(cell.value)) for bounds in (lows, highs))
                if cell.value in bindings and variable.kind in ("unknown", "calculated"):
                    equations = self._model.equations if variable.kind == "unknown" else self._model.initial_equations
                    equations.append(Equation(cell, bindings[cell.value], variable.where))

    def settle_parameters(self) -> None:
        """Sorts the parameters into constant, settable and calculated, once all expressions are read."""
        parameters = [v for v in self._model.variables.values() if v.kind in ("parameter", "constant")]
        for variable in parameters:
            self._depends_on_initialization(variable.symbol)
        for variable in parameters:
            value = self._functions.fold(x.substitute(self._binding(variable.name), self._frozen))
            final = self._flat["variable_final_flags"].get(self._declarations[variable.name]["name"])
            if value.is_constant:
                variable.start = x.apply("real", value) if variable.type == "Real" else value
                if variable.name in self._frozen or final or variable.hidden:
                    variable.kind = "constant"
            else:
                variable.kind, variable.start = "calculated", x.ZERO
                self._model.initial_equations.append(Equation(variable.symbol, value, variable.where, True))
        constants = {v.name: v.start for v in parameters if v.kind == "constant"}
        self._model.map(lambda expression: self._functions.fold(x.substitute(expression, constants)))


def _number(expression: Expr | None) -> float | None:
    return expression.value if expression is not None and expression.is_constant else None


def _component_tree(declarations: Sequence[Node], variables: dict[str, Value]) -> dict[str, Value]:
    """The top-level components, as records of their members, for references that rumoca left unexpanded."""

    def members(entries: list[tuple[list[Node], Value]]) -> dict[str, Value]:
        by_name: dict[str, dict[tuple[int, ...], list[tuple[list[Node], Value]]]] = {}
        found = {}
        for parts, value in entries:
            if len(parts) == 1:
                found[parts[0]["ident"]] = value
            else:
                index = tuple(subscript["Index"]["value"] - 1 for subscript in parts[0]["subs"])
                by_name.setdefault(parts[0]["ident"], {}).setdefault(index, []).append((parts[1:], value))
        for name, elements in by_name.items():
            shape = [max(indices) + 1 for indices in zip(*elements, strict=True)]
            found[name] = values.tabulate(shape, lambda at: members(elements.get(at, [])))  # noqa: B023
        return found

    return members([(v["component_ref"]["parts"], variables[v["name"]]) for v in declarations])
