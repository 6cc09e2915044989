"""Where each value lives in the FMU's one array of doubles, and how the FMI variables map onto it."""

from dataclasses import dataclass, replace

from pyfmi_driver.compiler.embedded import expressions as x
from pyfmi_driver.compiler.embedded.backend.plan import Plan
from pyfmi_driver.compiler.embedded.model import Variable


@dataclass(frozen=True)
class Reference:
    """One FMI value reference. Variables that are exactly equal share one."""

    slot: int
    negated: bool
    type: str
    stage: int
    access: str
    name: str


@dataclass(frozen=True)
class Exported:
    variable: Variable
    reference: int
    causality: str
    variability: str
    start: float | None


class Layout:
    """The slots begin with time, ``initial()``, the states and their derivatives, as model.h expects."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.slots: dict[str, int] = {}
        self.start_values: list[float] = []
        self.references: list[Reference] = []
        self.exported: list[Exported] = []
        self._shared: dict[tuple[int, bool, str], int] = {}
        self._stages = {
            t: n + 1 for n, stage in enumerate(plan.stages) for block in stage for t in block.targets
        }
        for name in ("time", x.INITIAL.value, *plan.states, *map(x.der_name, plan.states)):
            self.slot(name)
        states = set(plan.states)
        variables = plan.model.variables
        for variable in variables.values():
            if variable.type != "String" and (not variable.hidden or variable.name in states):
                self._export(variable)
        for name in plan.states:
            unit = f"{variables[name].unit}/s" if variables[name].unit.isalpha() else ""
            self._export(Variable(x.der_name(name), "Real", unit=unit))

    def slot(self, name: str) -> int:
        if name not in self.slots:
            self.slots[name] = len(self.start_values)
            self.start_values.append(self._start(name) or 0.0)
        return self.slots[name]

    def _start(self, name: str) -> float | None:
        variable = self._plan.model.variables.get(name)
        if variable is not None and variable.kind in ("constant", "parameter", "input"):
            return float(variable.start.value) if variable.start.is_constant else 0.0
        return self._plan.state_starts.get(name)

    def _export(self, variable: Variable) -> None:
        plan = self._plan
        value = plan.model.aliases.get(variable.name, variable.symbol)
        negated = value.op == "neg"
        source = variable.name if value.is_constant else next(iter(value.symbols))
        start = float(value.value) if value.is_constant else self._start(variable.name)
        slot = self.slot(source)
        if value.is_constant:
            self.start_values[slot] = float(value.value)
            variable = replace(variable, kind="constant")

        moves = source in plan.continuous and variable.type == "Real"
        causality, variability, access = "local", "continuous" if moves else "discrete", "COMPUTED"
        if variable.kind == "constant":
            variability = "constant"
        elif variable.kind == "parameter":
            causality, variability, access = "parameter", "fixed", "AT_START"
        elif variable.kind == "calculated":
            causality, variability = "calculatedParameter", "fixed"
        elif variable.kind == "input":
            causality, access = "input", "DISCRETE_INPUT" if variable.is_discrete else "INPUT"
        elif start is not None:
            access = "AT_START"
        elif source == variable.name and self.slots[source] < 2 + 2 * len(plan.states):
            variability = "continuous"
        elif source not in plan.varying and not variable.output:
            variability = "fixed"
        if variable.output:
            causality = "output"

        # A variable that can be set, or is of another kind, must not be an alias in the sense of FMI.
        key = (slot, negated, f"{variable.type}{variable.enumeration}{variability}")
        shareable = access == "COMPUTED" and variable.kind == "unknown"
        reference = self._shared.setdefault(key, len(self.references)) if shareable else len(self.references)
        if reference == len(self.references):
            stage = self._stages.get(source, 0)
            self.references.append(Reference(slot, negated, variable.type, stage, access, variable.name))
        self.exported.append(Exported(variable, reference, causality, variability, start))
