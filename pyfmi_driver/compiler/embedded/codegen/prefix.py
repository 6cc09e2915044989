"""Gives the sources in an FMU the model's own names, so that several FMUs can be linked into one program."""

import re
from collections.abc import Mapping

_HEADER = "prefix.h"
_DEFINED = re.compile(r"^(?!static|typedef|ALWAYS_INLINE|EXPORT)\w[\w *]*[ *](\w+)\(", re.MULTILINE)
_EXPORTED = re.compile(
    r"^(?:EXPORT [\w *]*[ *](\w+)\(|(?:NOT_OFFERED|NO_SUCH_STATUS)\((\w+)\))", re.MULTILINE
)
_ACCESSORS = [f"fmi2{verb}{kind}" for verb in ("Get", "Set") for kind in ("Real", "Integer", "Boolean")]


def with_prefix(sources: Mapping[str, str], identifier: str) -> dict[str, str]:
    """The standard asks for the prefix in sources, and for none in a shared library."""
    code = "\n".join(text for name, text in sources.items() if name.endswith(".c"))
    exported = {"".join(match) for match in _EXPORTED.findall(code)} | set(_ACCESSORS)
    inner = {*_DEFINED.findall(code), "model_definition"}
    lines = [
        "/* To build a shared library, define FMI2_OVERRIDE_FUNCTION_PREFIX. */",
        "#ifndef FMI2_OVERRIDE_FUNCTION_PREFIX",
        f"#define FMI2_FUNCTION_PREFIX {identifier}_",
        *(f"#define {name} {identifier}_{name}" for name in sorted(exported | inner)),
        "#endif",
    ]
    include = f'#include "{_HEADER}"\n'
    prefixed = {name: include + text if name.endswith(".c") else text for name, text in sources.items()}
    return prefixed | {_HEADER: "\n".join(lines) + "\n"}
