"""Gives an unpacked FMU a library for this machine, from its sources if need be."""

import logging
import shutil
from importlib.util import find_spec
from pathlib import Path

from pyfmi_driver.cache import cached, content_key
from pyfmi_driver.errors import BuildError, InputError
from pyfmi_driver.fmi.archive import extract
from pyfmi_driver.fmi.description import FmuInfo
from pyfmi_driver.toolchain import HOST, c_compiler

_log = logging.getLogger(__name__)
# For ELF and for Mach-O with one processor: the byte that names the processor, and its values.
_PROCESSOR_BYTES = {
    b"\x7fELF": (18, {"x86_64": 62, "aarch64": 183}),
    b"\xcf\xfa\xed\xfe": (4, {"x86_64": 7, "aarch64": 12}),
}


def library_in(folder: Path, info: FmuInfo, interface: str) -> Path:
    platform = HOST.fmi3_folder if info.version == 3 else HOST.fmi2_folder
    return folder / "binaries" / platform / (Path(info.interfaces[interface]).name + HOST.suffix)


def _fits_processor(library: Path) -> bool:
    """FMI 2.0 has one folder for each 64-bit system, whatever the processor."""
    with library.open("rb") as file:
        header = file.read(20)
    at, codes = _PROCESSOR_BYTES.get(header[:4], (0, {}))
    return HOST.machine not in codes or header[at : at + 1] == bytes([codes[HOST.machine]])


def unpack(info: FmuInfo, interface: str, folder: Path) -> None:
    """Afterwards ``library_in(folder, ...)`` exists."""
    extract(info.path, folder)
    library = library_in(folder, info, interface)
    if library.is_file() and _fits_processor(library):
        return
    has = f"binaries for {', '.join(info.platforms)}" if info.platforms else "no binaries"
    problem = f"{info.path.name} has {has}, and none for this machine ({HOST.fmi3_folder})."
    if not info.has_sources or info.version == 1:
        raise InputError(f"{problem} It has no sources to build one from. Export it again for this platform.")

    def make(work: Path) -> None:
        _log.info("%s Building one from its sources.", problem)
        _compile(info, interface, folder, work)

    try:
        built = cached("binary", content_key([info.sha256, interface, c_compiler()]), make)
    except BuildError as error:
        raise BuildError(
            f"{problem} Building its sources failed. Export it again for this platform. {error}"
        ) from None
    library.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(built / f"library{HOST.suffix}", library)


def _compile(info: FmuInfo, interface: str, folder: Path, work: Path) -> None:
    from fmpy import read_model_description

    sources = folder / "sources"
    configurations = read_model_description(folder, validate=False).buildConfigurations
    fitting = [c for c in configurations if c.modelIdentifier == info.interfaces[interface]] or configurations
    file_sets = fitting[0].sourceFileSets if fitting else []
    # The standard's headers are the importer's to supply, and FMPy has them.
    fmpy = Path(str(getattr(find_spec("fmpy"), "origin", ""))).parent
    options = ["-w", f"-DFMI{info.version}_OVERRIDE_FUNCTION_PREFIX", f"-I{sources}", f"-I{fmpy / 'c-code'}"]
    files = []
    for file_set in file_sets:
        files += [sources / name for name in file_set.sourceFiles]
        options += [f"-I{sources / name}" for name in file_set.includeDirectories]
        options += [
            f"-D{d.name}" + (f"={d.value}" if d.value else "") for d in file_set.preprocessorDefinitions
        ]
    files = (
        [file for file in files if file.suffix == ".c"]
        or sorted(sources.glob("all.c"))
        or sorted(sources.glob("*.c"))
    )
    if not all(file.resolve().is_relative_to(sources.resolve()) for file in files):
        raise BuildError("It names source files outside itself.")
    compiler = c_compiler()
    compiler.link(compiler.objects(files, work, options), work / f"library{HOST.suffix}")
