"""Reads what a model's own annotation asks of OpenModelica, from omc's listing of the class."""

from pyfmi_driver.compiler.source_files import tokens


def _own_annotation(listing: str) -> list[str]:
    """The words of the annotation that ends the class. Those of its components and inner classes come earlier."""
    words = tokens(listing)
    if "annotation" not in words:
        return []
    start = len(words) - 1 - words[::-1].index("annotation")
    is_last = words[start:].count(";") == 2  # its own, and that after the class's end
    return words[start:] if is_last else []


def command_line_options(listing: str) -> str:
    """The string literal in ``__OpenModelica_commandLineOptions``, with its quotes, or nothing."""
    words = _own_annotation(listing)
    for name, sign, value in zip(words, words[1:], words[2:], strict=False):
        if (name, sign) == ("__OpenModelica_commandLineOptions", "=") and value.startswith('"'):
            return value
    return ""


def simulation_flags(listing: str) -> dict[str, str]:
    """The entries of ``__OpenModelica_simulationFlags``."""
    words = _own_annotation(listing)
    if "__OpenModelica_simulationFlags" not in words:
        return {}
    inside = words[words.index("__OpenModelica_simulationFlags") :]
    inside = inside[: inside.index(")")]
    triples = zip(inside, inside[1:], inside[2:], strict=False)
    return {name: value.strip('"') for name, sign, value in triples if sign == "="}
