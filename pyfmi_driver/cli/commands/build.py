"""Compiles a Modelica model into an FMI 2.0 FMU."""

import argparse
from dataclasses import asdict

from pyfmi_driver.cli.options import add_compiler
from pyfmi_driver.cli.outcome import Outcome


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="the class, such as MyPlant.Stack")
    parser.add_argument(
        "--source", action="append", default=[], metavar="PATH", help="a .mo file or package folder"
    )
    parser.add_argument(
        "--library", action="append", default=[], metavar="NAME", help="a library installed for OpenModelica"
    )
    add_compiler(parser)
    parser.add_argument(
        "--platform",
        action="append",
        default=[],
        choices=("linux", "windows", "macos", "macos-intel"),
        help="add a binary for another system (embedded compiler)",
    )
    parser.add_argument("-o", "--output", metavar="X.fmu", help="default: the model's name")


def run(arguments: argparse.Namespace) -> Outcome:
    from pyfmi_driver.compiler.building import build

    built = build(
        arguments.model,
        sources=arguments.source,
        output=arguments.output or f"{arguments.model.rpartition('.')[2]}.fmu",
        compiler=arguments.compiler or "auto",
        libraries=arguments.library,
        platforms=arguments.platform,
    )
    text = f"Built {built.path} with the {built.compiler} compiler ({built.compiler_version})."
    return Outcome(text, {"model": arguments.model, "fmu": built.path, **asdict(built)})
