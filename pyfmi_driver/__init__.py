"""Lifetime statistics from Modelica models and FMUs, by Monte Carlo simulation."""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

# Names load on first use, so that the command line and worker processes start quickly.
_HOMES = {
    "BuildError": "errors",
    "EndOfLife": "end_of_life",
    "InputError": "errors",
    "PyfmiDriverError": "errors",
    "SimulationError": "errors",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
