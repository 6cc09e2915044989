"""OpenModelica's simulation executable, started once a run, with the life read from its result file."""

import math
import os
import re
import subprocess
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from pyfmi_driver.cache import file_hash
from pyfmi_driver.end_of_life import EndOfLife
from pyfmi_driver.engine.experiment import END_OF_LIFE, ERROR, Experiment, Keep, Numbers, RunResult
from pyfmi_driver.errors import InputError
from pyfmi_driver.fmi.description import MODEL_EXCHANGE, FmuInfo
from pyfmi_driver.fmi.variables import Value, Variable
from pyfmi_driver.processes import child_process, describe_exit
from pyfmi_driver.results.crossings import first_end_of_life
from pyfmi_driver.results.reader import read_result
from pyfmi_driver.results.trajectory import Trajectory

SOLVERS = ("dassl", "cvode", "ida", "gbode")
_FLAG = "isPastLimitOfRule"
_EXPERIMENT_KEYS = ("startTime", "stopTime", "tolerance", "stepSize")
_RESERVED_NAME = re.compile(
    rf'name\s*=\s*"({"|".join(_EXPERIMENT_KEYS)}|variableFilter|solver|outputFormat)"'.encode()
)


def crossing_flags(rules: Sequence[EndOfLife], info: FmuInfo) -> dict[str, EndOfLife]:
    """The rules on continuous variables, by the names of the Booleans that the executable must have for them."""
    moving = {name for name, variable in info.variables.items() if variable.is_continuous}
    return {f"{_FLAG}{number}": rule for number, rule in enumerate(rules) if rule.variable in moving}


def describe_executable(executable: Path, model: str, version: str) -> FmuInfo:
    """The executable's variables, in the form that an FMU's have."""
    root = ElementTree.parse(executable.with_name("model_init.xml")).getroot()
    variables = [_variable(index, element) for index, element in enumerate(root.iter("ScalarVariable"))]
    experiment = next(root.iter("DefaultExperiment"))
    return FmuInfo(
        path=executable,
        sha256=file_hash(executable),
        name=model,
        tool=f"OpenModelica {version}",
        interfaces={MODEL_EXCHANGE: executable.stem},
        variables={variable.name: variable for variable in variables if variable is not None},
        defaults={key: float(experiment.attrib[key]) for key in _EXPERIMENT_KEYS},
    )


def _variable(index: int, element: ElementTree.Element) -> Variable | None:
    about, typed = element.attrib, element[0]
    if "true" in (about.get("isProtected"), about.get("hideResult")) or about["name"].startswith(
        ("$", _FLAG)
    ):
        return None
    is_parameter, start = about["variability"] == "parameter", typed.get("start")
    changeable = about.get("isValueChangeable") == "true" and about.get("alias") == "noAlias"
    return Variable(
        name=about["name"],
        type=typed.tag,
        reference=index,
        causality="parameter" if is_parameter else about["causality"],
        variability="fixed" if is_parameter else about["variability"],
        settable=changeable
        and (is_parameter or typed.get("fixed") == "true" or about["causality"] == "input"),
        start=start
        if start is None or typed.tag == "String"
        else float({"true": 1, "false": 0}.get(start, start)),
        unit=typed.get("unit", ""),
        description=about.get("description", ""),
        minimum=float(typed.get("min", -math.inf)),
        maximum=float(typed.get("max", math.inf)),
    )


def _literal(variable: Variable, value: Value) -> str:
    if isinstance(value, str):
        if re.search(r"[\r\n,\[\]]", value):
            raise InputError(
                f"The omc engine cannot pass {value!r} to '{variable.name}'. Use the native engine."
            )
        return value
    return repr(variable.plain(value)).lower()


class OmcEngine:
    def __init__(self, experiment: Experiment, folder: Path, *, solver: str, omc_folder: Path) -> None:
        self._experiment, self._folder, self._solver = experiment, folder, solver
        self._executable = experiment.system.components[0].fmu.path
        self._flags = crossing_flags(experiment.rules, experiment.system.components[0].fmu)
        self._has_namesake = bool(
            _RESERVED_NAME.search(self._executable.with_name("model_init.xml").read_bytes())
        )
        # On Windows the executable finds OpenModelica's libraries through PATH.
        self._environment = os.environ | {
            "PATH": os.pathsep.join((str(omc_folder), os.environ.get("PATH", "")))
        }

    def _hand_over(self, settings: dict[str, str], setup: dict[str, str]) -> str:
        """Writes the parameters and the experiment to a file, and returns the flag that names it."""
        if not self._has_namesake:
            lines = (f"{name}={value}\n" for name, value in (settings | setup).items())
            (self._folder / "values.txt").write_text("".join(lines), encoding="utf-8")
            return "-overrideFile=values.txt"
        # An override would set both the experiment's key and the model's variable of that name.
        tree = ElementTree.parse(self._executable.with_name("model_init.xml"))
        next(tree.iter("DefaultExperiment")).attrib.update(setup)
        for element in tree.iter("ScalarVariable"):
            if element.attrib["name"] in settings:
                element[0].set("start", settings[element.attrib["name"]])
        tree.write(self._folder / "values.xml", encoding="UTF-8", xml_declaration=True)
        return "-f=values.xml"

    def _simulate(self, values: Sequence[Value], names: Sequence[str]) -> tuple[int, str]:
        experiment, timing = self._experiment, self._experiment.timing
        settings = {
            name: _literal(experiment.system.variables[name], value)
            for name, value in zip(experiment.parameters, values, strict=True)
        }
        times = (timing.start_time, timing.stop_time, timing.tolerance, timing.output_interval)
        setup = dict(zip(_EXPERIMENT_KEYS, map(repr, times), strict=True))
        if len(names) < 50:
            setup["variableFilter"] = "|".join(re.sub(r"\W", ".", name) for name in ("time", *names))
        (self._folder / "result.mat").unlink(missing_ok=True)
        command = [
            str(self._executable),
            f"-inputPath={self._executable.parent}",
            self._hand_over(settings, setup),
            "-r=result.mat",
            f"-s={self._solver}",
            "-mei=100000",
        ]
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "env": self._environment}
        with child_process(command, cwd=self._folder, **options) as process:
            printed = process.communicate()[0].decode(errors="replace")
        return process.returncode, printed

    def run(self, values: Sequence[Value], keep: Keep) -> RunResult:
        experiment = self._experiment
        watched = experiment.watched if keep == Keep.EVENTS else []
        names = list(
            dict.fromkeys(
                [*experiment.outputs, *(rule.variable for rule in experiment.rules), *watched, *self._flags]
            )
        )
        code, printed = self._simulate(values, names)
        said = [
            line.rpartition(" | ")[2].strip() for line in printed.splitlines() if "LOG_SUCCESS" not in line
        ]
        if refused := [
            line for line in said if "not possible to override" in line or "not found in model" in line
        ]:
            return RunResult(ERROR, experiment.timing.start_time, "", " ".join(refused))
        try:
            trajectory = read_result(self._folder / "result.mat", names or ["time"])
            reached = float(trajectory.time[-1])
        except (InputError, OSError, IndexError):
            trajectory, reached = None, experiment.timing.start_time
        # The executable cannot stop at the end of life, and what goes wrong after it does not matter.
        try:
            ending = self._end_of_life(trajectory) if trajectory else None
        except InputError as error:
            return RunResult(ERROR, reached, "", str(error))
        terminated = "terminate()" in printed
        stopped_early = reached < experiment.timing.stop_time - 1e-6 * experiment.timing.output_interval
        if trajectory is None or (ending is None and (code or (stopped_early and not terminated))):
            reason = " ".join(dict.fromkeys(said))[:800]
            return RunResult(ERROR, reached, "", f"The executable failed ({describe_exit(code)}): {reason}")
        if ending is not None:
            return self._result(trajectory, END_OF_LIFE, *ending, "", keep)
        status, cause = experiment.ending(terminated=terminated)
        if terminated:
            return self._result(trajectory, status, reached, cause, said[-1].removeprefix("Message : "), keep)
        return self._result(trajectory, status, experiment.timing.stop_time, cause, "", keep)

    def _end_of_life(self, trajectory: Trajectory) -> tuple[float, str] | None:
        rules = list(self._experiment.rules)
        for flag, rule in self._flags.items():
            rule.limit(trajectory[rule.variable][0])  # refuses a loss of an initial value of zero
            rules[rules.index(rule)] = replace(rule, variable=flag, above=0.5, below=None, loss=None)
        return first_end_of_life(trajectory, rules)

    def _result(
        self, trajectory: Trajectory, status: str, end: float, cause: str, message: str, keep: Keep
    ) -> RunResult:
        def until_end(names: Sequence[str]) -> Numbers:
            table = np.column_stack([trajectory.time, *(trajectory[name] for name in names)])
            rows, later = table[trajectory.time <= end], table[trajectory.time > end]
            if rows[-1, 0] == end or not len(later):
                return rows
            share = (end - rows[-1, 0]) / (later[0, 0] - rows[-1, 0])
            return np.vstack([rows, rows[-1] + share * (later[0] - rows[-1])])

        rows, changes = until_end(self._experiment.outputs), None
        if keep == Keep.EVENTS:
            table = until_end(self._experiment.watched)
            at, column = np.nonzero(table[1:, 1:] != table[:-1, 1:])
            changes = np.column_stack(
                [table[at + 1, 0], column, table[at, column + 1], table[at + 1, column + 1]]
            )
        return RunResult(status, end, cause, message, rows[-1, 1:].tolist(), rows if keep else None, changes)

    def close(self) -> None:
        pass
