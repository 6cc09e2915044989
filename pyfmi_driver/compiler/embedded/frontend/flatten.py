"""Calls rumoca, and puts its complaints into our users' terms."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import rumoca

from pyfmi_driver.compiler.embedded.frontend.sources import Sources
from pyfmi_driver.compiler.embedded.model import unsupported
from pyfmi_driver.compiler.request import BuildRequest
from pyfmi_driver.compiler.source_files import class_names, modelica_files
from pyfmi_driver.errors import BuildError

# rumoca's words for a construct, our words, and how to find it in the source.
_CONSTRUCTS = [
    ("function statement", "while loops in a function", r"\bwhile\b"),
    ("function loop reduction", "this kind of for loop in a function", r"\b(break|return)\b"),
    ("function return", "a return before all outputs are set", r"\breturn\b"),
    ("derivative expression", "der() of an expression", r"\bder\s*\([^()]*[-+*/^]"),
    ("clock", "clocked equations", r"\b(Clock|previous|hold)\s*\("),
    ("delay()", "delay()", r"\bdelay\s*\("),
]


def flatten(request: BuildRequest, sources: Sources) -> dict[str, Any]:
    """rumoca's flat model."""
    model_name, roots = request.model, request.roots
    # rumoca loads only the roots that the request mentions, so it mentions them all.
    top_names = {name.partition(".")[0] for root in roots for name in class_names(root)[:1]}
    text = f"// {' '.join(f'{name}.' for name in sorted(top_names))}\n{request.wrapper}"
    try:
        session = rumoca.Session(roots=[str(root) for root in roots])
        return session.loads(text, model=request.top_model, filename="<request>").to_dict("flat")
    except rumoca.RumocaError as error:
        raise _explain(str(error), model_name, roots, sources) from None
    except BaseException as error:
        if type(error).__name__ != "PanicException":
            raise
        raise unsupported(f"something in {model_name} (rumoca stopped with: {error})", "") from None


def _syntax_error(files: Sequence[Path]) -> BuildError | None:
    for path in files:
        try:
            text = path.read_text(encoding="utf-8-sig")
        except UnicodeDecodeError:
            return BuildError(f"{path.name} is not UTF-8, which Modelica requires. Save it as UTF-8.")
        for found in rumoca.validate_source(text, filename="<source>"):
            if found.rule != "syntax-error":
                continue
            cause = re.search("\N{MULTIPLICATION SIGN} (.*)", found.message)
            lines = found.message.splitlines()
            marked = next((index for index, line in enumerate(lines) if line.lstrip().startswith("·")), 1)
            quoted = re.match(r"\s*(\d+) │ ?(.*)", lines[marked - 1])
            where = f"{path.name}:{quoted[1]}" if quoted else path.name
            near = f" in `{quoted[2].strip()}`" if quoted else ""
            return BuildError(
                f"{where}: syntax error{near}: {cause[1] if cause else found.message}. "
                "Look for a missing semicolon, bracket or keyword there."
            )
    return None


def _explain(complaint: str, model_name: str, roots: Sequence[Path], sources: Sources) -> BuildError:
    # The last root is the bundled library, which is the least likely place of a mistake.
    files = [path for root in roots[:-1] or roots for path in modelica_files(root)]
    if "failed in " not in complaint and (error := _syntax_error(files)):
        return error
    complaint = re.sub(r"^\w+ failed: .*? failed in \w+: ", "", complaint.partition("\nRelated")[0]).strip()
    if match := re.search(r"unbalanced model: (\d+) equations, (\d+) unknowns", complaint):
        equations, unknowns = int(match[1]), int(match[2])
        advice = "Add an equation or a connection" if equations < unknowns else "Remove an equation"
        return BuildError(
            f"{model_name} is unbalanced: it has {equations} equations for {unknowns} unknowns. "
            f"{advice}, or check the declarations."
        )
    if match := re.search(r"requires inner declarations: (.*)", complaint):
        example = "inner parameter Integer seed = 1;" if match[1] == "seed" else f"inner ... {match[1]};"
        return BuildError(f"{model_name} has parts that need `{example}` in the top-level model. Add it.")
    if match := re.search(r"unresolved (\w+)[\w ]*: '(.*?)'", complaint):
        name = match[2].removesuffix(".*")
        where = sources.search(rf"(?<![\w.]){re.escape(name)}\b", files) or model_name
        if name.partition(".")[0] in ("Modelica", "PNlib"):
            return BuildError(
                f"{where}: {name} is in a library that the embedded compiler was not given. Install "
                "OpenModelica and use --compiler openmodelica, or name the library's folder with --source."
            )
        kind = "variable" if match[1] == "component" else "class"
        return BuildError(f"{where}: unknown {kind} '{name}'. Check its spelling, or declare it.")
    for their_words, construct, pattern in _CONSTRUCTS:
        if their_words in complaint.lower():
            return unsupported(construct, sources.search(pattern, files) or model_name)
    if "unsupported" in complaint or "canonical DAE" in complaint:
        function = re.search(r"`function [^`]*`: `(?:[^`]*\.)?([^`.]+)`", complaint)
        pattern = rf"\bfunction\s+{re.escape(function[1])}\b" if function else r"\balgorithm\b"
        where = sources.search(pattern, files) if function or "algorithm" in complaint else ""
        return unsupported(f"a construct here (rumoca says: {complaint})", where or model_name)
    return BuildError(complaint if model_name in complaint else f"{model_name}: {complaint}")
