"""Runs a script in omc: through OMPython, or directly where omc refuses to serve."""

import logging
import os
import re
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from pyfmi_driver.compiler.openmodelica.installation import Omc
from pyfmi_driver.compiler.request import modelica_string
from pyfmi_driver.processes import child_process, describe_exit

_log = logging.getLogger(__name__)
_SCRIPT, _MESSAGES, _OUTPUT = "commands.mos", "messages.txt", "output.txt"
_SECONDS_TO_START = 60
# Else an FMU calls each of its thousands of tiny functions through a table, and in every round of an event it
# calls strncmp on four letters of each discrete variable's name. Clang ignores the last option.
_INLINING = "-fno-semantic-interposition -fno-plt --param=builtin-string-cmp-inline-length=4"


def run_commands(omc: Omc, commands: Sequence[str], folder: Path) -> str:
    """Runs scripting commands in ``folder``, and returns omc's messages."""
    keep_messages = f'messages := getErrorString(); writeFile("{_MESSAGES}", messages, append=true);'
    script = "".join(f"{command};\n{keep_messages}\n" for command in commands)
    (folder / _SCRIPT).write_text(script, encoding="utf-8")
    (folder / _MESSAGES).write_text("")
    # omc downloads a package index when its library path holds the folder under its own home and that has
    # none. With a home of its own it still reads the user's libraries, and never goes online.
    (home := folder / "home").mkdir(exist_ok=True)
    libraries = os.pathsep.join(map(str, omc.library_folders() or [home]))
    environment = os.environ | {"HOME": str(home), "APPDATA": str(home), "OPENMODELICALIBRARY": libraries}
    if sys.platform == "linux":
        environment["CFLAGS"] = f"{_INLINING} {os.environ.get('CFLAGS', '')}"
    with (folder / _OUTPUT).open("wb") as output:
        options = {"cwd": folder, "env": environment, "stdout": output, "stderr": subprocess.STDOUT}
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0
        code = None if is_root else _through_ompython(omc, folder, options)
        if code is None:
            with child_process([omc.executable, "--locale=C", _SCRIPT], **options) as process:
                code = process.wait()
    messages = (folder / _MESSAGES).read_text(encoding="utf-8", errors="replace")
    if code:
        printed = (folder / _OUTPUT).read_text(encoding="utf-8", errors="replace")
        messages += f"{printed[-2000:]}\nError: omc ended with {describe_exit(code)}.\n"
    return messages


def _through_ompython(omc: Omc, folder: Path, options: dict[str, Any]) -> int | None:
    """omc's exit code, or ``None`` if its server could not be reached.

    The process is ours and not OMPython's, which can neither set its environment nor notice its death.
    """
    import zmq
    from OMPython import OMCSessionPort, OMSessionException

    command = [
        str(omc.executable),
        "--locale=C",
        "--interactive=zmq",
        f"-z={os.getpid()}.{time.monotonic_ns()}",
    ]
    with child_process(command, **options) as process:
        address = _server_address(process, folder / _OUTPUT)
        if address is None:
            _log.debug("omc did not start its server, so it gets the commands as a script.")
            return None
        session: Any = OMCSessionPort(omc_port=address, timeout=_SECONDS_TO_START)
        try:
            # The request itself ends the server, which else would listen for ever if this process were
            # killed. So no answer comes, and the exit code stands in for it.
            session._omc_zmq.setsockopt(zmq.RCVTIMEO, 0)
            with suppress(zmq.Again):
                session.sendExpression(f"print(runScript({modelica_string(_SCRIPT)})); exit(0)", parsed=False)
            _log.debug("omc is driven through OMPython at %s.", address)
            return process.wait()
        except OMSessionException as error:
            _log.debug("OMPython did not reach omc, so it gets the commands as a script. %s", error)
            return None
        finally:
            _close(session)


def _close(session: Any) -> None:
    """OMPython has no call for this: it would keep trying to tell the server to quit, and leave its log behind."""
    session._omc_zmq.close()
    session._omc_zmq = None
    session._omc_loghandle.close()
    session._omc_logfile.unlink(missing_ok=True)


def _server_address(process: "subprocess.Popen[bytes]", output: Path) -> str | None:
    deadline = time.monotonic() + _SECONDS_TO_START
    while process.poll() is None and time.monotonic() < deadline:
        if match := re.search(r"Dumped server port in file: (.+)", output.read_text(errors="replace")):
            port_file = Path(match[1].strip())
            address = port_file.read_text().strip()
            port_file.unlink()
            return address
        time.sleep(0.02)
    return None
