"""Copies a case study or example into a folder, to edit and run."""

import argparse

from pyfmi_driver.case_studies.starters import example_names, init
from pyfmi_driver.cli.outcome import Outcome


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help=f"one of: {', '.join(example_names())}")
    parser.add_argument("folder", metavar="DIR")


def run(arguments: argparse.Namespace) -> Outcome:
    files = init(arguments.name, arguments.folder)
    lines = [f"Written: {path}" for path in files]
    return Outcome(
        "\n".join([*lines, "The first lines of each .toml file say how to run it."]), {"files": files}
    )
