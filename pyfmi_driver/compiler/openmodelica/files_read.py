"""Finds the files that one of OpenModelica's builds has read, beside the Modelica sources.

It errs on the side of too many, and also names files that were looked for and absent, since one that appears
later changes the build as well.
"""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote
from zipfile import ZipFile

from pyfmi_driver.compiler.source_files import modelica_files, tokens

_ABSOLUTE = r"(?:/|[A-Za-z]:[/\\])"
_PATH_IN_SCRIPT = re.compile(rf'"(?:-[IL])?({_ABSOLUTE}[^"\n]*)"|(?:\s|-[IL])({_ABSOLUTE}[^\s"]+)')
_LIBRARY_IN_SCRIPT = re.compile(r'(?:[\s"]-l|\bNAMES\s+)([\w.+-]+)')
_INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">\n]+)[">]', re.MULTILINE)
_QUOTED_PATH = re.compile(rf'"({_ABSOLUTE}[^"\n]*)"')
_LIBRARY_FILES = ("lib{}.a", "lib{}.so", "lib{}.dylib", "lib{}.dll", "lib{}.dll.a", "{}.lib", "{}.dll", "{}")
_SEARCH_PATHS = ("CPATH", "C_INCLUDE_PATH", "LIBRARY_PATH")


@dataclass(frozen=True)
class Generated:
    """What omc wrote: the script for the C compiler, the model's C, and what it packed along."""

    script: str
    includes: str
    code: str
    packed_resources: tuple[str, ...] = ()
    packed_libraries: tuple[str, ...] = ()


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def generated_for_executable(work: Path) -> Generated:
    def joined(*patterns: str) -> str:
        return "\n".join(_text(path) for pattern in patterns for path in sorted(work.glob(pattern)))

    return Generated(
        joined("model.makefile"), joined("model_includes.h"), joined("*_literals.h", "*_init.xml")
    )


def generated_in_fmu(path: Path) -> Generated:
    with ZipFile(path) as archive:
        files = [name for name in archive.namelist() if not name.endswith("/")]

        def joined(pattern: str) -> str:
            chosen = (name for name in files if re.fullmatch(pattern, name))
            return "\n".join(archive.read(name).decode(errors="replace") for name in chosen)

        return Generated(
            script=joined(r"sources/CMakeLists\.txt"),
            includes=joined(r"sources/model_includes\.h"),
            code=joined(r"sources/model_literals\.h|modelDescription\.xml"),
            packed_resources=tuple(
                name.removeprefix("resources/") for name in files if name.startswith("resources/")
            ),
            packed_libraries=tuple(Path(name).name for name in files if name.startswith("binaries/")),
        )


def files_read(generated: Generated, roots: Iterable[Path], ignored: Iterable[Path]) -> list[Path]:
    """``roots`` are the Modelica sources. Nothing in the ``ignored`` folders counts."""
    roots, ignored = list(roots), list(ignored)

    def counts(path: Path) -> bool:
        return not any(path.is_relative_to(folder) for folder in ignored)

    paths = _PATH_IN_SCRIPT.findall(generated.script.replace("${DOCKER_VOL_DIR}", ""))
    named = [Path(os.path.normpath(quoted or bare)) for quoted, bare in paths]
    named = [path for path in dict.fromkeys(named) if counts(path)]
    folders = [path for path in named if path.is_dir()]
    searched = [*folders, *_folders_of_the_system()]
    libraries = [
        form.format(name) for name in _LIBRARY_IN_SCRIPT.findall(generated.script) for form in _LIBRARY_FILES
    ]
    linked = (folder / name for folder in searched for name in (*libraries, *generated.packed_libraries))
    found = {
        *(path for path in (*named, *linked) if path.is_file()),
        *_included(generated.includes, searched),
        *_packed(generated.packed_resources),
        *_beside_the_sources(generated.code, roots),
        *_named_by_uri(roots),
    }
    return sorted(filter(counts, found))


def _folders_of_the_system() -> list[Path]:
    """Where users put their own C for every program to find."""
    chosen = [folder for name in _SEARCH_PATHS for folder in os.environ.get(name, "").split(os.pathsep)]
    return [Path(folder) for folder in (*chosen, "/usr/local/include", "/usr/local/lib") if folder]


def _included(code: str, folders: list[Path]) -> set[Path]:
    found: set[Path] = set()
    waiting = [(code, folders)]
    while waiting:
        text, places = waiting.pop()
        for name in _INCLUDE.findall(text):
            for path in (Path(os.path.normpath(place / name)) for place in places):
                if path not in found and path.is_file():
                    found.add(path)
                    waiting.append((_text(path), [path.parent, *folders]))
    return found


def _packed(resources: Iterable[str]) -> Iterator[Path]:
    """An FMU holds each resource under its whole path, on Windows without the drive's colon."""
    for name in resources:
        path = Path(re.sub(r"^(\w)/", r"\1:/", name) if os.name == "nt" else f"/{name}")
        if "/" in name and path.is_file():
            yield path


def _beside_the_sources(code: str, roots: list[Path]) -> Iterator[Path]:
    """Where ``loadResource`` has led. A file elsewhere is opened by the run, and may be one that it writes."""
    homes = [root if root.is_dir() else root.parent for root in roots]
    for text in set(_QUOTED_PATH.findall(code)):
        path = Path(text)
        if path.suffix != ".mo" and any(path.is_relative_to(home) for home in homes) and os.path.isfile(path):
            yield path


def _named_by_uri(roots: list[Path]) -> Iterator[Path]:
    """The compiler may read a file itself, for an array's size say, and leave no trace of its name."""
    homes = {
        root.name.removesuffix(".mo").split(" ")[0]: root if root.is_dir() else root.parent for root in roots
    }
    texts = (_text(file) for root in roots for file in modelica_files(root))
    for word in (word for text in texts if "://" in text for word in tokens(text)):
        if match := re.fullmatch(r'"modelica://([\w.]+)/([^"]+)"', word, re.IGNORECASE):
            package, *inner = match[1].split(".")
            if package in homes:
                folder = homes[package].joinpath(*inner)
                while not folder.is_dir():
                    folder = folder.parent
                yield folder / unquote(match[2])
        elif match := re.fullmatch(r'"file://([^"]+)"', word, re.IGNORECASE):
            yield Path(unquote(re.sub(r"^/(\w:)", r"\1", match[1])))
