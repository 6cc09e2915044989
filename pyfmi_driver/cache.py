"""Built files, kept under the hash of everything that went into them."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from platformdirs import user_cache_path

from pyfmi_driver.bundled import C_SOURCES, IS_CHECKOUT


def cache_folder() -> Path:
    """``PYFMI_DRIVER_CACHE`` if set, ``fmu/build`` in a checkout, and else the user's cache folder."""
    if chosen := os.environ.get("PYFMI_DRIVER_CACHE"):
        return Path(chosen).resolve()
    if IS_CHECKOUT and os.access(C_SOURCES, os.W_OK):
        return C_SOURCES / "build"
    return user_cache_path("pyfmi-driver", appauthor=False)


def file_hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def content_key(texts: Iterable[object], files: Iterable[Path] = ()) -> str:
    """Changes with any text, and with the name or content of any file, but not with their folder."""
    parts = [*map(str, texts), *(f"{path.name}:{file_hash(path)}" for path in files)]
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:24]


def cached(label: str, key: str, make: Callable[[Path], object]) -> Path:
    """The folder that ``make`` fills, made only once. It appears whole, even if processes race."""
    folder = cache_folder() / f"{label}-{key}"
    if not folder.is_dir():
        folder.parent.mkdir(parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix=".making-", dir=folder.parent))
        try:
            (work := scratch / "work").mkdir()
            make(work)
            try:
                work.rename(folder)
            except OSError:
                if not folder.is_dir():
                    raise
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    return folder
