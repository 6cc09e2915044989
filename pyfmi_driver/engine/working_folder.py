"""A worker's own likeness of the folder in which a study runs, for models that read and write files."""

import logging
import os
import shutil
import stat
import sys
import tempfile
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path, PurePath

_MOST_COPIED_ENTRIES, _MOST_COPIED_BYTES = 200, 20_000_000
_LEVELS_ABOVE = 3
_log = logging.getLogger(__name__)


class WorkingFolder:
    """Relative paths find in ``path`` what they would in ``original``, and what is written stays apart.

    ``named`` gives the files that the model's texts name. Those are copied, as are the nearest others up to a
    limit. The rest is linked, and so is what lies in the folders above.
    """

    def __init__(self, original: Path, named: Mapping[str, Path]) -> None:
        self._root = Path(tempfile.mkdtemp(prefix="pyfmi-driver-"))
        self._copies: dict[Path, tuple[int, int] | None] = {}
        #: With the number of the file that each leads to.
        self._links: dict[Path, int | None] = {}
        self._watched: dict[Path, tuple[int, int] | None] = {}
        self._entries_left, self._bytes_left = _MOST_COPIED_ENTRIES, _MOST_COPIED_BYTES
        #: What could be neither copied nor linked.
        self.missing: list[Path] = []
        relative = {text: path for text, path in named.items() if not PurePath(text).anchor}
        # Deep enough that no text leads out of it.
        levels = max([_LEVELS_ABOVE, *(PurePath(text).parts.count("..") for text in relative)])
        names = ["top"] * levels + list(original.parts[1:])
        self.path = self._root.joinpath(*names[-levels:])
        try:
            self._fill(original, relative)
        except BaseException:
            self.remove()
            raise

    def _fill(self, original: Path, named: Mapping[str, Path]) -> None:
        self.path.mkdir(parents=True)
        for text, path in named.items():
            (self.path / text).parent.mkdir(parents=True, exist_ok=True)
            self._copy(path, Path(os.path.normpath(self.path / text)))
        self._mirror(original, self.path, is_inside=True)
        for above, twin in zip(original.parents, self.path.parents, strict=False):
            if twin.is_relative_to(self._root):
                self._mirror(above, twin, is_inside=False)

    def _mirror(self, original: Path, twin: Path, *, is_inside: bool) -> None:
        """Level by level, so that the nearest files are the ones that are copied."""
        folders = deque([(original, twin)])
        while folders:
            folder, twin = folders.popleft()
            for number, name in enumerate(_names_in(folder)):
                entry, place = folder / name, twin / name
                if os.path.isdir(place):
                    if not self.path.is_relative_to(place):
                        folders.append((entry, place))
                elif os.path.lexists(place):
                    continue
                elif not is_inside or self._is_beside_the_point(entry):
                    self._link(entry, place)
                elif self._took_folder(entry, place):
                    folders.append((entry, place))
                elif number >= _MOST_COPIED_ENTRIES or not self._took_file(entry, place):
                    self._watched[entry] = _signature(entry)
                    if not self._link(entry, place) and os.access(entry, os.R_OK):
                        self.missing.append(entry)

    def _is_beside_the_point(self, entry: Path) -> bool:
        """Hidden entries such as ``.venv``, other disks, the results of studies, and workers' temporary folders."""
        if entry.name.startswith(".") or os.path.ismount(entry):
            return True
        is_results = os.path.isfile(entry / "summary.json") and os.path.isfile(entry / "runs.csv")
        is_temporary = entry.parent == self._root.parent and entry.name.startswith("pyfmi-driver-")
        return is_results or is_temporary or entry == self._root.parent

    def _took_folder(self, entry: Path, place: Path) -> bool:
        if not os.path.isdir(entry) or (size := 1 + len(_names_in(entry))) > self._entries_left:
            return False
        self._entries_left -= size
        place.mkdir()
        return True

    def _took_file(self, entry: Path, place: Path) -> bool:
        try:
            size = entry.stat().st_size
            if not entry.is_file() or size > self._bytes_left:
                return False
            self._copy(entry, place)
        except OSError:
            place.unlink(missing_ok=True)
            return False
        self._bytes_left -= size
        return True

    def _copy(self, entry: Path, place: Path) -> None:
        shutil.copy2(entry, place)
        place.chmod(place.stat().st_mode | stat.S_IWUSR)  # or Windows would not remove it
        self._copies[place] = _signature(place)

    def _link(self, entry: Path, place: Path) -> bool:
        if sys.platform == "win32":
            _link_without_privilege(entry, place)
        if not os.path.lexists(place):
            with suppress(OSError):
                place.symlink_to(entry, os.path.isdir(entry))
        if os.path.lexists(place):
            self._links[place] = _file_number(place)
        return place in self._links

    def _is_link(self, place: Path) -> bool:
        """The model may have put a file of its own in a link's place."""
        if place.is_symlink():
            return True
        if place not in self._links:
            return False
        leads_outside = not place.resolve().is_relative_to(self._root.resolve())
        return leads_outside or _file_number(place) == self._links[place]

    def _written(self) -> Iterator[Path]:
        for folder, inner, files in os.walk(self._root):
            inner[:] = [name for name in inner if not self._is_link(Path(folder, name))]
            for path in (Path(folder, name) for name in files):
                if not self._is_link(path) and _signature(path) != self._copies.get(path):
                    yield path

    def hand_over(self, destination: Path) -> None:
        """Moves what the model has written, if anything, to a new folder in ``destination``."""
        for entry, signature in self._watched.items():
            if _signature(entry) != signature:
                _log.warning(
                    "Warning: %s has changed during the runs. It is too much to copy for each worker, so if the "
                    "model writes there, its runs may have disturbed each other. Move it out of the way.",
                    entry,
                )
        if written := list(self._written()):
            top = Path(os.path.commonpath([self.path, *written]))
            folder = new_worker_folder(destination)
            for path in written:
                (target := folder / path.relative_to(top)).parent.mkdir(parents=True, exist_ok=True)
                shutil.move(path, target)

    def remove(self) -> None:
        # The links go first, so that nothing can follow one into the user's files.
        for place in self._links:
            with suppress(OSError):
                place.unlink()
        shutil.rmtree(self._root, ignore_errors=True)


def new_worker_folder(parent: Path) -> Path:
    parent.mkdir(parents=True, exist_ok=True)
    numbers = count(1)
    while True:
        with suppress(FileExistsError):
            (folder := parent / f"worker_{next(numbers)}").mkdir()
            return folder


def _names_in(folder: Path) -> list[str]:
    try:
        return sorted(os.listdir(folder))
    except OSError:
        return []


def _file_number(path: Path) -> int | None:
    try:
        return path.stat().st_ino
    except OSError:
        return None


def _signature(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


def _link_without_privilege(entry: Path, place: Path) -> None:
    """Windows lets only some users make symbolic links, but all make junctions and hard links."""
    if sys.platform == "win32":
        import _winapi

        try:
            if os.path.isdir(entry):
                _winapi.CreateJunction(str(entry), str(place))
            else:
                os.link(entry, place)
        except OSError:
            with suppress(OSError):
                place.rmdir()  # a junction begins as an empty folder
