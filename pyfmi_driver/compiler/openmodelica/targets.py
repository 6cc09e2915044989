"""Has OpenModelica build an FMU, or its own simulation executable."""

import os
import re
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from pyfmi_driver.cache import cache_folder
from pyfmi_driver.compiler.openmodelica.installation import Omc
from pyfmi_driver.compiler.openmodelica.session import run_commands
from pyfmi_driver.compiler.request import BuildRequest, modelica_string
from pyfmi_driver.compiler.source_files import tokens
from pyfmi_driver.errors import BuildError

EXECUTABLE = "model.exe" if os.name == "nt" else "model"


def libraries_in_use(omc: Omc, request: BuildRequest) -> list[str]:
    """The libraries asked for, and the standard library if the sources mention it."""
    for library in request.libraries:
        if not omc.installed(library.split()[0]):
            raise BuildError(
                f"The library {library} is not installed for OpenModelica. Install it with OMEdit's library "
                "manager, name its parent folder in OPENMODELICALIBRARY, or give its folder as a source."
            )
    named = {library.split()[0] for library in request.libraries} | {
        root.stem.split()[0] for root in request.roots
    }
    texts = (path.read_text(encoding="utf-8", errors="replace") for path in request.files)
    mentioned = request.model.startswith("Modelica.") or any("Modelica" in tokens(text) for text in texts)
    needs_standard = mentioned and "Modelica" not in named and omc.installed("Modelica")
    return [*request.libraries, *(["Modelica"] if needs_standard else [])]


def loading_commands(omc: Omc, request: BuildRequest) -> list[str]:
    commands = []
    for root in reversed(request.roots):
        path = root / "package.mo" if root.is_dir() else root
        commands.append(f"loadFile({modelica_string(path.as_posix())})")
    for library in libraries_in_use(omc, request):
        name, *version = library.split()
        # A source's `uses` annotation may already have loaded the version that it wants.
        wanted = f", {{{modelica_string(version[0])}}}" if version else ""
        load = f"loadModel({name}{wanted})"
        commands.insert(
            0 if version else len(commands),
            load if version else f"if not existClass({name}) then {load}; end if",
        )
    return commands + ([f"loadString({modelica_string(request.wrapper)})"] if request.wrapper else [])


def write_fmu(omc: Omc, request: BuildRequest, path: Path) -> None:
    commands = [
        # Hiding protected variables would also hide those that an importer needs, such as states.
        'setCommandLineOptions("--fmiFilter=internal --fmuRuntimeDepends=modelica")',
        f'buildModelFMU({request.top_model}, version="2.0", fmuType="me_cs", fileNamePrefix="model")',
    ]
    _build(omc, request, commands, {"model.fmu": path})


def write_executable(omc: Omc, request: BuildRequest, folder: Path) -> None:
    commands = [
        'setCFlags(getCFlags() + " -O2")',
        f'buildModel({request.top_model}, fileNamePrefix="model")',
    ]
    products = {EXECUTABLE: folder / EXECUTABLE, "model_init.xml": folder / "model_init.xml"}
    _build(omc, request, commands, products, extras=("model_*.json", "model_*.bin"))


def _build(
    omc: Omc,
    request: BuildRequest,
    commands: Sequence[str],
    products: dict[str, Path],
    extras: Sequence[str] = (),
) -> None:
    with tempfile.TemporaryDirectory(
        prefix="omc", dir=_plain_temporary_folder(), ignore_cleanup_errors=True
    ) as name:
        work = Path(name)
        messages = run_commands(omc, [*loading_commands(omc, request), *commands], work)
        if not all((work / product).is_file() for product in products):
            raise _failure(request, messages, work)
        for product, destination in products.items():
            shutil.move(work / product, destination)
        for extra in (path for pattern in extras for path in work.glob(pattern)):
            shutil.move(extra, destination.parent)


def _plain_temporary_folder() -> str | None:
    """The makefiles that omc writes break on spaces and accents in the folder where they run."""
    candidates = (tempfile.gettempdir(), "/tmp", os.environ.get("PUBLIC", ""))
    plain = (folder for folder in candidates if re.fullmatch(r"[\w/\\:.~-]+", folder, re.ASCII))
    return next((folder for folder in plain if os.access(folder, os.W_OK)), None)


def _failure(request: BuildRequest, messages: str, work: Path) -> BuildError:
    log = cache_folder() / "logs" / f"{re.sub(r'[^A-Za-z0-9_.]', '_', request.model)}.log"
    log.parent.mkdir(parents=True, exist_ok=True)
    others = sorted([*work.glob("*.mos"), *work.glob("*.txt"), *work.glob("*.log")])
    parts = (f"--- {path.name} ---\n{path.read_text(encoding='utf-8', errors='replace')}" for path in others)
    log.write_text("\n".join(parts), encoding="utf-8")
    entries = re.split(r"\n(?=\[|Error:|Warning:|Notification:)", messages.strip())
    errors = [entry.replace(":writable]", "]") for entry in entries if "rror" in entry.partition("\n")[0]]
    said = "\n".join(dict.fromkeys(errors))[:3000] or messages.strip()[-3000:] or "It gave no reason."
    return BuildError(f"OpenModelica could not build {request.model}:\n{said}\nThe whole log is in {log}")
