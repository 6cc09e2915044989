"""All that a study's runs need, packed for a machine that shares no disk with this one."""

import os
import platform
import re
import shutil
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path, PurePath

from pyfmi_driver import __version__
from pyfmi_driver.engine.launch import Launch
from pyfmi_driver.errors import SimulationError

_LIBRARIES = "libraries"
# These belong to the system that loads them.
_C_RUNTIME = re.compile(r"(ld-|lib(c|m|dl|rt|pthread|util|resolv)\.so)")


@dataclass(frozen=True)
class Shipment:
    """``files`` are by their paths in the folder that they are unpacked into."""

    version: str
    system: str
    launch: Launch
    files: dict[str, bytes]
    data_files: dict[str, bytes]


def _this_system() -> str:
    return f"{platform.system()} on {platform.machine()}"


def pack(launch: Launch) -> Shipment:
    paths: dict[str, Path] = {}
    for index, component in enumerate(launch.experiment.system.components):
        model = component.fmu.path
        parts = model.parent.iterdir() if launch.engine == "omc" else [model]
        paths |= {f"{index}/{part.name}": part for part in parts}
        if launch.engine == "omc":
            paths |= {f"{_LIBRARIES}/{library.name}": library for library in _shared_libraries(model)}
    return Shipment(
        __version__,
        _this_system(),
        launch,
        {name: path.read_bytes() for name, path in paths.items()},
        {text: path.read_bytes() for text, path in launch.data_files.items()},
    )


def _shared_libraries(executable: Path) -> list[Path]:
    """With these, a worker needs no OpenModelica of its own. Only Linux tells which they are."""
    if not shutil.which("ldd") or platform.system() != "Linux":
        return []
    listing = subprocess.run(["ldd", executable], capture_output=True, text=True, check=False).stdout
    libraries = map(Path, re.findall(r"=> (/.*) \(0x", listing))
    return [library for library in libraries if not _C_RUNTIME.match(library.name)]


def unpack(shipment: Shipment, folder: Path) -> Launch:
    """The launch, with its files in ``folder``."""
    launch = shipment.launch
    if shipment.version != __version__:
        raise SimulationError(
            f"A worker has pyfmi-driver {__version__}, not {shipment.version}. Install the same."
        )
    if launch.engine == "omc" and shipment.system != _this_system():
        raise SimulationError(
            f"OpenModelica's executable was built for {shipment.system}, and a worker has {_this_system()}. "
            "Start the study on a machine like the workers, or force an FMU with --compiler."
        )
    for name, content in shipment.files.items():
        _write(folder / name, content)
        (folder / name).chmod(0o700)
    components = tuple(
        replace(component, fmu=replace(component.fmu, path=folder / str(index) / component.fmu.path.name))
        for index, component in enumerate(launch.experiment.system.components)
    )
    working_folder, moved_files = _place_data_files(shipment.data_files, folder)
    return replace(
        launch,
        experiment=replace(
            launch.experiment, system=replace(launch.experiment.system, components=components)
        ),
        omc_folder=folder / _LIBRARIES if (folder / _LIBRARIES).is_dir() else launch.omc_folder,
        working_folder=working_folder,
        moved_files=moved_files,
    )


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def _place_data_files(files: dict[str, bytes], folder: Path) -> tuple[Path | None, dict[str, str]]:
    """A relative path keeps its text, in a new working folder. An absolute one is replaced."""
    relative = [text for text in files if not PurePath(text).anchor]
    # Deep enough that no path leads out of the folder.
    depth = max((PurePath(text).parts.count("..") for text in relative), default=0)
    working_folder = folder.joinpath("work", *["inner"] * depth)
    working_folder.mkdir(parents=True)
    moved = {}
    for number, (text, content) in enumerate(files.items()):
        if text in relative:
            _write(Path(os.path.normpath(working_folder / text)), content)
        else:
            _write(path := folder / "data" / str(number) / PurePath(text).name, content)
            moved[text] = str(path)
    return working_folder if relative else None, moved
