import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import pyfmi_driver
from pyfmi_driver.compiler.openmodelica.installation import find_omc

PROJECT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def outside_data():
    folder = Path(os.environ.get("PYFMI_DRIVER_TEST_DATA", PROJECT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("the outside data is absent; name its folder in PYFMI_DRIVER_TEST_DATA")
    return folder


@pytest.fixture(scope="session")
def cli():
    """Runs the command line as a user does, and checks its exit code. With --json, sets `.data`."""

    def run(*arguments, expect=0, **options):
        command = [sys.executable, "-m", "pyfmi_driver", *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
        assert "Traceback" not in done.stderr, done.stderr
        assert done.returncode == expect, done.stderr
        if "--json" in arguments:
            done.data = json.loads(done.stdout)
        return done

    return run


@pytest.fixture(scope="session")
def fmu_of(tmp_path_factory):
    """Compiles the body of a model M, or a class of the library by its name below FuelCellReliability."""

    def build(text, *, classes="", compiler="embedded"):
        if re.fullmatch(r"[\w.]+", text):
            return pyfmi_driver.build(f"FuelCellReliability.{text}", compiler=compiler).path
        source = tmp_path_factory.mktemp("model") / "M.mo"
        source.write_text(f"model M\n{text}\nend M;\n{classes}", encoding="utf-8")
        return pyfmi_driver.build("M", sources=[source], compiler=compiler).path

    return build


@pytest.fixture(scope="session")
def simulated(fmu_of):
    """Compiles as fmu_of does, and simulates."""

    def simulate(text, *, classes="", compiler="embedded", **options):
        return pyfmi_driver.simulate(fmu_of(text, classes=classes, compiler=compiler), **options)

    return simulate


@pytest.fixture
def ensemble(tmp_path_factory):
    """Runs an FMU with the given sections of a study, without a report, and returns the table of runs."""

    def run(fmu, *, options=None, **sections):
        outputs = {"trajectories": 0} | sections.pop("outputs", {})
        study = {"model": {"fmu": str(fmu)} | sections.pop("model", {}), "outputs": outputs, **sections}
        options = {"out": tmp_path_factory.mktemp("runs"), "report": False, "progress": False} | (
            options or {}
        )
        return pyfmi_driver.run(study, **options).runs

    return run


def pytest_runtest_setup(item):
    if item.get_closest_marker("openmodelica") and find_omc() is None:
        pytest.skip("OpenModelica is not installed")
