import re
import zipfile
from pathlib import Path

import fmpy
import pytest


@pytest.fixture(scope="session")
def fmu3(tmp_path_factory):
    """An FMU of FMI 3.0 from a C file beside the tests. Each function that the file lacks returns OK."""
    header = next(Path(fmpy.__file__).parent.rglob("fmi3FunctionTypes.h")).read_text()

    def pack(source, head, variables, structure, *, defines=""):
        code = Path(__file__).with_name(source).read_text()
        lacking = sorted(name for name in set(re.findall(r"(fmi3\w+)TYPE", header)) if f"{name}(" not in code)
        stubs = "".join(f"\nint {name}(void) {{ return 0; }}" for name in lacking)
        description = (
            f'<fmiModelDescription fmiVersion="3.0" modelName="m" instantiationToken="t">{head}<ModelVariables>'
            f'<Float64 name="time" valueReference="0" causality="independent"/>{variables}</ModelVariables>'
            f"<ModelStructure>{structure}</ModelStructure></fmiModelDescription>"
        )
        with zipfile.ZipFile(path := tmp_path_factory.mktemp("fmu3") / "m.fmu", "w") as archive:
            archive.writestr(zipfile.ZipInfo("modelDescription.xml"), description)
            archive.writestr(zipfile.ZipInfo("sources/m.c"), f"{defines}\n{code}{stubs}")
        return path

    return pack
