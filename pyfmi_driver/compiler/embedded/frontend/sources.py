"""The Modelica source text: lines for messages, and the few facts that the flat model leaves out."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

from pyfmi_driver.compiler.source_files import modelica_files, tokens

_OPERANDS_FOLLOW = frozenset(("=", ":=", "then", "else", "elseif", "if", "and", "or", "not", ";"))
_EXPERIMENT_KEYS = {"StartTime", "StopTime", "Tolerance", "Interval"}


def _source_id(name: str) -> int:
    """rumoca names a file by the FNV-1a hash of its path."""
    digest = 0xCBF29CE484222325
    for byte in name.replace("\\", "/").encode():
        digest = ((digest ^ byte) * 0x100000001B3) % 2**64
    return digest


class Sources:
    def __init__(self, roots: Iterable[Path]) -> None:
        self.files = {_source_id(str(path)): path for root in roots for path in modelica_files(root)}
        self._contents: dict[Path, bytes] = {}

    def _content(self, path: Path) -> bytes:
        if path not in self._contents:
            self._contents[path] = path.read_bytes()
        return self._contents[path]

    def text(self, path: Path) -> str:
        return self._content(path).decode(errors="replace")

    def where(self, span: dict[str, Any] | None) -> str:
        """``file:line`` of a span of the flat model."""
        if not span or (path := self.files.get(span["source"])) is None:
            return ""
        line = self._content(path).count(b"\n", 0, span["start"]) + 1
        return f"{path.name}:{line}"

    def search(self, pattern: str, files: Iterable[Path]) -> str:
        """``file:line`` of the first match outside comments and strings."""
        for path in files:
            code = re.sub(
                r'"(?:[^"\\]|\\.)*"|//[^\n]*|/\*.*?\*/',
                lambda match: "\n" * match[0].count("\n"),
                self.text(path),
                flags=re.DOTALL,
            )
            if match := re.search(pattern, code):
                line = code.count("\n", 0, match.start()) + 1
                return f"{path.name}:{line}"
        return ""

    def is_outer(self, span: dict[str, Any]) -> bool:
        """Whether the declaration at ``span`` is ``outer`` and not also ``inner``."""
        if (path := self.files.get(span["source"])) not in self._files_with_outer:
            return False
        assert path is not None
        before = tokens(self._content(path)[: span["start"]].decode(errors="replace"))
        declaration = before[len(before) - before[::-1].index(";") :] if ";" in before else before
        return "outer" in declaration and "inner" not in declaration

    @cached_property
    def _files_with_outer(self) -> set[Path]:
        return {path for path in self.files.values() if b"outer" in self._content(path)}

    def deciding_names(self, source_ids: Iterable[int]) -> set[str]:
        """Names that decide whether a component exists or a start value is fixed, in these files.

        rumoca evaluates them without a trace, so setting one later would do only half of its job.
        """
        paths = (self.files[source] for source in source_ids if source in self.files)
        return {name for path in paths for name in _deciding_names(tokens(self.text(path)))}

    def forwarded_names(self) -> set[str]:
        """Each ``k`` for which some modifier reads ``k = k``."""
        pattern = r"\b(\w+)\s*(?:\([^()]*\))?\s*=\s*\1\b"
        return {name for path in self.files.values() for name in re.findall(pattern, self.text(path))}

    def experiment(self, model_name: str) -> dict[str, float]:
        """The numbers in the model's ``experiment`` annotation."""
        short_name = model_name.rpartition(".")[2]
        candidates = [path for path in self.files.values() if short_name.encode() in self._content(path)]
        for path in candidates:
            if (found := _experiment(tokens(self.text(path)), model_name)) is not None:
                return found
        return {}


def _deciding_names(words: list[str]) -> Iterator[str]:
    depth, in_declarations = 0, True
    for index, word in enumerate(words):
        depth += (word in "([{") - (word in ")]}")
        if word in ("equation", "algorithm"):
            in_declarations = False
        elif word in ("model", "block", "class", "connector", "record", "public", "protected"):
            in_declarations = True
        elif word == "end" and depth == 0 and words[index + 1] not in ("if", "for", "when", "while"):
            in_declarations = True
        conditional = word == "if" and depth == 0 and words[index - 1] not in _OPERANDS_FOLLOW
        if in_declarations and (conditional or (word == "fixed" and words[index + 1] == "=")):
            yield from _expression_at(words, index + 1)


def _expression_at(words: list[str], start: int) -> Iterator[str]:
    depth = 0
    for word in words[start:]:
        depth += (word in "([{") - (word in ")]}")
        if depth < 0 or (depth == 0 and word in (";", ",", "annotation")):
            return
        yield word


def _experiment(words: list[str], model_name: str) -> dict[str, float] | None:
    """``None`` unless this file defines the model."""
    scope = [word for word in words[1 : words.index(";")] if word != "."] if words[:1] == ["within"] else []
    found: dict[str, float] = {}
    for index, word in enumerate(words[:-2]):
        following = words[index + 1]
        inside = ".".join(scope) == model_name
        if word in ("model", "block", "class", "package") and words[index + 2] != "=":
            scope.append(words[index + 2] if following == "extends" else following)
        elif word == "end" and scope and following == scope[-1]:
            if inside:
                return found
            scope.pop()
        elif inside and word == "experiment" and following == "(":
            settings = list(_expression_at(words, index + 1))
            for key, _, *value in (settings[at : at + 4] for at in range(len(settings) - 3)):
                if key in _EXPERIMENT_KEYS and value[0][0].isdigit() and value[1] in ",)":
                    found[key] = float(value[0])
    return None
