"""Expressions, messages and functions as C. Every value is a double; users' text only enters as a literal."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from pyfmi_driver.compiler.embedded import expressions as x
from pyfmi_driver.compiler.embedded.expressions import Expr
from pyfmi_driver.compiler.embedded.model import Action, Function, Loop, Step

_TEMPLATES = {
    "add": "({} + {})",
    "sub": "({} - {})",
    "mul": "({} * {})",
    "div": "((double){} / {})",
    "neg": "(-{})",
    "lt": "({} < {})",
    "le": "({} <= {})",
    "eq": "({} == {})",
    "and": "({} && {})",
    "or": "({} || {})",
    "not": "(!{})",
    "if": "({} ? {} : {})",
    "when": "({} ? {} : {})",
    "held": "({} ? {} : 0.0)",
    "noEvent": "{}",
    "real": "{}",
    "abs": "fabs({})",
    "pow": "pow({}, {})",
    "floor": "floor({})",
    "trunc": "trunc({})",
    "sign": "model_sign({})",
    "min": "model_min({}, {})",
    "max": "model_max({}, {})",
    "atan2": "atan2({}, {})",
    **{name: name + "({})" for name in x.LIBM_FUNCTIONS if name != "atan2"},
}
# A double holds whole numbers up to 2^53. Random generators need more inside mod(), and get 64 bits there.
_INTEGER_ARITHMETIC = """
static inline double whole_fault(Model *m) {
    model_report(m, MODEL_ERROR, "An Integer product is too large to be exact. Use Real, or write it inside mod().");
    return NAN;
}
static inline double whole(Model *m, double a) { return fabs(a) > 9e15 ? whole_fault(m) : a; }
static inline uint64_t whole_bits(double a) { return fabs(a) < 9.2e18 ? (uint64_t)(int64_t)a : 0; }
static inline double whole_remainder(Model *m, double rough, uint64_t a, double b) {
    if (fabs(rough) > 9.2e18) return whole_fault(m);
    return isnan(rough) || !whole_bits(b) ? NAN : (double)((int64_t)a % (int64_t)b);
}
static inline double whole_modulo(Model *m, double rough, uint64_t a, double b) {
    const double rest = whole_remainder(m, rough, a, b);
    return rest * b < 0 ? rest + b : rest;
}
static inline double whole_quotient(Model *m, double rough, uint64_t a, double b) {
    if (fabs(rough) > 9.2e18) return whole_fault(m);
    return isnan(rough) || !whole_bits(b) ? NAN : whole(m, (double)((int64_t)a / (int64_t)b));
}
"""


def c_string(text: str) -> str:
    plain = (chr(b) if 32 <= b < 127 and chr(b) not in '"\\?' else f"\\{b:03o}" for b in text.encode())
    return f'"{"".join(plain)}"'


def c_number(value: float) -> str:
    text = repr(float(value))
    return f"({text})" if text.startswith("-") else text


class CWriter:
    """``place`` gives the C text of a symbol."""

    def __init__(self, place: Callable[[str], str], functions: Mapping[str, Function]) -> None:
        self.place = place
        self._functions = functions
        self._function_names = {name: f"function{index}" for index, name in enumerate(functions)}

    def __call__(self, node: Expr) -> str:
        if node.op == "const":
            return c_number(node.value)
        if node.op == "symbol":
            return self.place(node.value)
        if node.op in x.INTEGER_DIVISIONS:
            return f"whole_{node.op}(m, {', '.join(self._wide(node.args[0]))}, {self(node.args[1])})"
        args = [self(arg) for arg in node.args]
        if node.op == "mul" and node.type == "Integer":
            return f"whole(m, (double){args[0]} * {args[1]})"
        if node.op == "call":
            return f"{self._function_names[node.value[0]]}({', '.join(['m', *args])}).y[{node.value[1]}]"
        if node.op == "select":
            return f"model_select(m, {args[0]}, {len(args) - 1}, (const double[]){{{', '.join(args[1:])}}})"
        if node.op == "timer":
            return f"model_timer(m, {node.value}, {args[0]})"
        if node.op == "pow" and node.args[1].equals(3):
            return f"model_cube({args[0]})"
        return _TEMPLATES[node.op].format(*args)

    def _wide(self, node: Expr) -> tuple[str, str]:
        """Integer arithmetic in doubles, which shows an overflow, and in 64 bits, which is exact."""
        if node.op in ("add", "sub", "mul", "neg", "noEvent"):
            rough, exact = zip(*map(self._wide, node.args), strict=True)
            return _TEMPLATES[node.op].format(*rough), _TEMPLATES[node.op].format(*exact)
        text = self(node)
        return text, f"UINT64_C({node.value % 2**64})" if node.is_constant else f"whole_bits({text})"

    def report(self, action: Action) -> str:
        """The call that passes on an action's message."""
        pattern = "".join(
            p.value.replace("%", "%%") if p.type == "String" else "%.10g" for p in action.arguments
        )
        if action.kind != "terminate" and action.where:
            pattern = f"{action.where.replace('%', '%%')}: {pattern}"
        numbers = [f"(double){self(part)}" for part in action.arguments if part.type != "String"]
        return (
            f"model_report({', '.join(['m', f'MODEL_{action.kind.upper()}', c_string(pattern), *numbers])});"
        )

    def functions(self) -> Iterator[str]:
        """The C of all Modelica functions."""
        yield from _INTEGER_ARITHMETIC.splitlines()
        local = CWriter(lambda name: name.removeprefix("$"), self._functions)
        heads = {}
        for key, function in self._functions.items():
            name = self._function_names[key]
            yield f"typedef struct {{ double y[{max(1, len(function.outputs))}]; }} {name}_result;"
            inputs = "".join(f", double {local.place(formal)}" for formal in function.inputs)
            heads[key] = f"static inline {name}_result {name}(Model *m{inputs})"
            yield f"{heads[key]};"
        for key, function in self._functions.items():
            result = f"{self._function_names[key]}_result"
            yield f"{heads[key]} {{"
            yield from (f"    {line}" for line in local._steps(function.steps, result))
            yield f"    return ({result}){{{{{', '.join(map(local, function.outputs)) or '0'}}}}};"
            yield "}"

    def _steps(self, steps: Sequence[Step], result: str) -> Iterator[str]:
        for step in steps:
            if isinstance(step, Action):
                leave = f" return ({result}){{{{0}}}};" if step.kind == "error" else ""
                yield f"if ({self(step.condition)}) {{ {self.report(step)}{leave} }}"
            elif isinstance(step, Loop):
                yield from (f"double {self(name)} = {self(first)};" for name, first, _ in step.carried)
                yield "while (!m->flags.failed) {"
                yield from (f"    {line}" for line in self._steps(step.steps, result))
                yield f"    if (!{self(step.active)}) break;"
                yield from (
                    f"    const double next_{self(name)} = {self(value)};" for name, _, value in step.carried
                )
                yield from (f"    {self(name)} = next_{self(name)};" for name, _, _ in step.carried)
                yield "}"
            else:
                yield f"const double {self(step.lhs)} = {self(step.rhs)};"
