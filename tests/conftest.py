import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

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
