"""Every file of the project can be checked out on Windows and macOS."""

import os
import re
import subprocess
from collections import defaultdict
from pathlib import Path, PurePosixPath
from unicodedata import normalize

import pytest

PROJECT = Path(__file__).parent.parent
DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\..*)?", re.IGNORECASE)
FORBIDDEN = re.compile(r'[<>:"\\|?*\x00-\x1f]|[. ]$')


def project_files():
    """Git also knows the twins that a file system of Windows or macOS has already merged."""
    command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    try:
        listing = subprocess.run(command, cwd=PROJECT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return files_on_disk()
    return listing.decode().strip("\0").split("\0")


def files_on_disk():
    found = []
    for folder, inner, files in os.walk(PROJECT):
        inner[:] = [name for name in inner if name not in (".git", ".venv", "build")]
        found += [Path(folder, name).relative_to(PROJECT).as_posix() for name in files]
    return found


def twins(paths):
    spellings = defaultdict(set)
    for path in map(PurePosixPath, paths):
        for each in map(str, (path, *path.parents)):
            spellings[normalize("NFC", each).casefold()].add(each)
    return [sorted(group) for group in spellings.values() if len(group) > 1]


def reserved(paths):
    return [
        path for path in paths if any(DEVICE.fullmatch(p) or FORBIDDEN.search(p) for p in path.split("/"))
    ]


def test_no_two_paths_differ_only_in_case_and_none_is_reserved_by_windows():
    paths = project_files()
    assert "modelica/FuelCellReliability/Icons/package.mo" in paths
    assert twins(paths) == []
    assert reserved(paths) == []


def test_twin_files_and_twin_folders_are_found():
    assert twins(["a/Package.mo", "a/package.mo", "b/package.mo"]) == [["a/Package.mo", "a/package.mo"]]
    assert twins(["Docs/a.md", "docs/b.md"]) == [["Docs", "docs"]]


@pytest.mark.parametrize("path", ["a/Aux.mo", "nul", "COM1/b.c", "con.tar.gz", "a:b", "a?", "a./b", "a "])
def test_a_name_that_windows_reserves_is_found(path):
    assert reserved([path, "a/Auxiliary.mo", "console.py", "com10", ".ci/run"]) == [path]
