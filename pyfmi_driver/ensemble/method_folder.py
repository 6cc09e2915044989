"""The output folder of a method such as ``optimise``: one command at a time, and one study only."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pyfmi_driver.ensemble.folder import locked
from pyfmi_driver.ensemble.stored_summary import ELSEWHERE, another_study, read_summary
from pyfmi_driver.files.output_files import FORMAT_VERSION, write_text_whole
from pyfmi_driver.routes.identity import changed_parts
from pyfmi_driver.support.errors import InputError
from pyfmi_driver.support.json_text import to_json


@dataclass(frozen=True)
class MethodFolder:
    path: Path
    method: str
    provenance: Mapping[str, Any]
    identity: Mapping[str, str]

    @contextmanager
    def held(self) -> Iterator[None]:
        """Refuses a folder with other results."""
        with locked(self.path):
            self._check()
            (self.path / "report.html").unlink(missing_ok=True)  # it would describe another answer
            self.write_summary()
            yield

    def write_summary(self, **more: object) -> None:
        summary = {
            "format_version": FORMAT_VERSION,
            "method": self.method,
            "provenance": self.provenance,
            "identity": self.identity,
        }
        write_text_whole(self.path / "summary.json", to_json(summary | more) + "\n")

    def _check(self) -> None:
        summary = read_summary(self.path, maker=self.method)
        if summary is None:
            if (self.path / "journal.txt").exists() or (self.path / "report.html").exists():
                raise InputError(
                    f"{self.path} holds results but no summary.json to check them by. {ELSEWHERE}"
                )
        elif changed := changed_parts(summary["identity"], self.identity):
            raise another_study(self.path, changed)
