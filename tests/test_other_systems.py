"""What can be checked on any machine of how things go on Windows and macOS."""

import os
import re
import zipfile
from pathlib import Path

import fmpy
import pefile
import pytest
from macholib.MachO import MachO
from macholib.SymbolTable import SymbolTable

import pyfmi_driver
from pyfmi_driver.compiler.building import PLATFORMS
from pyfmi_driver.engine import driver_library
from pyfmi_driver.prognostics import kernel
from pyfmi_driver.toolchain import zig_compiler

SYSTEMS = ("windows", "macos")


def exported_by(library):
    """The functions of a DLL for x86-64 or a dylib for ARM, which may need only the system's libraries."""
    if library.suffix == ".dll":
        dll = pefile.PE(data=library.read_bytes())
        assert dll.is_dll() and pefile.MACHINE_TYPE[dll.FILE_HEADER.Machine] == "IMAGE_FILE_MACHINE_AMD64"
        assert all(re.match(rb"api-ms-win-crt-|KERNEL32", each.dll) for each in dll.DIRECTORY_ENTRY_IMPORT)
        return {symbol.name.decode() for symbol in dll.DIRECTORY_ENTRY_EXPORT.symbols}
    dylib = MachO(str(library))
    (header,) = dylib.headers
    assert header.filetype == "dylib" and dict(header.header._describe())["cputype_string"] == "ARM64"
    assert [name for _, _, name in header.walkRelocatables()] == ["/usr/lib/libSystem.B.dylib"]
    return {name.decode().removeprefix("_") for _, name in SymbolTable(dylib).extdefsyms}


def test_binaries_for_other_systems_export_every_function_of_the_standards_header(tmp_path, monkeypatch):
    (empty := tmp_path / "empty").mkdir()
    monkeypatch.chdir(empty)
    header = (Path(fmpy.__file__).parent / "c-code" / "fmi2Functions.h").read_text(encoding="utf-8")
    standard = set(re.findall(r"#define (fmi2\w+) +fmi2FullName", header))
    assert len(standard) == 44
    (source := tmp_path / "M.mo").write_text("model M Real x(start=1); equation der(x) = -exp(x); end M;")
    with zipfile.ZipFile(pyfmi_driver.build("M", sources=[source], platforms=SYSTEMS)) as fmu:
        for binary in ("binaries/win64/M.dll", "binaries/darwin64/M.dylib"):
            assert standard <= exported_by(Path(fmu.extract(binary, tmp_path)))
    assert list(empty.iterdir()) == []


@pytest.mark.parametrize("system", SYSTEMS)
def test_our_own_libraries_export_all_that_python_calls(system):
    compiler = zig_compiler(PLATFORMS[system])
    assert set(driver_library._FUNCTIONS) <= exported_by(compiler.own_library("solver", "driver"))
    assert set(kernel._FUNCTIONS) <= exported_by(compiler.own_library("prognostics"))


def test_a_letter_that_the_code_page_lacks_is_escaped(cli, fmu_of):
    fmu = fmu_of('parameter Real r = 1 "in Ω"; output Real x = r;')
    assert r"in \u03a9" in cli("inspect", fmu, env=os.environ | {"PYTHONIOENCODING": "cp1252"}).stdout
