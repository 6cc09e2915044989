"""What an engine must know about one of OpenModelica's FMUs, and can learn only from its code."""

import re
from collections import defaultdict
from collections.abc import Iterator
from zipfile import ZipFile

_DELAY_IN_BINARY = re.compile(rb"(?:delay|spatialDistribution)ZeroCrossing\(\d")
_DELAY_IN_SOURCE = re.compile(rb"store(?:DelayedExpression|SpatialDistribution)\(data")
_FUNCTION = re.compile(rb"^\w[\w ]*_(eqFunction_\d+|function_ZeroCrossings\w*)\([^;{]*\{$", re.MULTILINE)
# Each variable is followed by a comment with its name and kind, and by an equals sign where it is assigned.
_REAL = re.compile(rb"realVars\[(?:[^/;]*/\* (\S+) ([^*]*)\*/\)?( = )?)?")
_HIDDEN_OPERANDS = re.compile(rb"(?<!&)&\(*data->localData|solve_|delayImpl|spatialDistribution")


def _files(archive: ZipFile, pattern: str) -> Iterator[bytes]:
    return (archive.read(name) for name in archive.namelist() if re.fullmatch(pattern, name))


def has_delay(archive: ZipFile) -> bool:
    """Whether the model uses ``delay()`` or ``spatialDistribution()``."""
    return any(map(_DELAY_IN_SOURCE.search, _files(archive, r".*_(07dly|18spd)\.c"))) or any(
        map(_DELAY_IN_BINARY.search, _files(archive, r".*\.(so|dll|dylib)"))
    )


def _functions(archive: ZipFile) -> dict[bytes, bytes]:
    return {
        start[1]: source[start.end() : source.find(b"\n}", start.end())]
        for source in _files(archive, r"sources/[^/]*\.c")
        for start in _FUNCTION.finditer(source)
    }


def _continuous(code: bytes) -> list[tuple[bytes, bytes, bytes]]:
    """The name, kind and assignment of each Real that is not discrete. All are empty if it has no comment."""
    return [found for found in _REAL.findall(code) if not found[1].startswith(b"DISCRETE")]


def indicators_may_lag(archive: ZipFile) -> bool:
    """Asked for its event indicators, the FMU computes only what its derivatives need.

    That is enough if its sources show that they use only time, states, and values that stand still between events.
    """
    functions = _functions(archive)
    indicators = functions.get(b"function_ZeroCrossings")
    if indicators is None or _HIDDEN_OPERANDS.search(indicators):
        return True
    equations = defaultdict(list)
    for number in re.findall(rb"eqFunction_\d+", functions.get(b"function_ZeroCrossingsEquations", b"")):
        for name, kind, assigned in _continuous(code := functions.get(number, b"")):
            if assigned and not kind.startswith(b"STATE("):  # as reinit() does
                equations[name].append(code)
    waiting = {name for name, kind, _ in _continuous(indicators) if not kind.startswith(b"STATE(")}
    steady: set[bytes] = set()
    while waiting:
        code = b"".join(equations[name := waiting.pop()])
        if not code or b"timeValue" in code or _HIDDEN_OPERANDS.search(code):
            return True
        steady.add(name)
        waiting |= {operand for operand, _, _ in _continuous(code)} - steady
    return False
