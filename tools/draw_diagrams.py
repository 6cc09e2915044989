"""Draws the Modelica library's icons and diagrams from their annotations, to check them without OMEdit.

python tools/draw_diagrams.py --docs                       renews the pictures of the manual and the replays
python tools/draw_diagrams.py Plant -o plant.png           the diagrams of a class or a package
python tools/draw_diagrams.py PetriNets --icons -o nets.png

It knows the shapes that the library uses: lines, polygons, rectangles, ellipses and text.
"""

import argparse
import math
import operator
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, Polygon
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D, Transform
from PIL import Image

from pyfmi_driver.compiler.embedded.language import syntax as s
from pyfmi_driver.compiler.embedded.language.class_parser import parse
from pyfmi_driver.support.bundled import library_path

PROJECT = Path(__file__).parent.parent
IMAGES = PROJECT / "docs" / "images"
FECAROTTI = PROJECT / "pyfmi_driver" / "case_studies" / "papers" / "fecarotti"
#: Shown in the manual, beside every case study.
DOCUMENTED = (
    "FuelCell.Stack",
    "Plant.KOutOfN",
    "Plant.AgeReplacement",
    "Plant.ValveHealth",
    "Plant.ValvePosition",
    "BondGraphs.Validation.Motor",
)
#: Pictures of several classes: the nets of Fecarotti and Andrews, which their replay hands over.
SHEETS = {
    FECAROTTI / "figure_05_hydrogen_supply_nets.png": (
        "Plant.BalanceOfPlant.PowerDemand",
        "Plant.BalanceOfPlant.ControlUnit",
        "Plant.Valve",
        "Plant.InspectedUnit",
        "Plant.Sensor",
        "Plant.Inspection",
    ),
    FECAROTTI / "figure_06_stack_voltage_nets.png": (
        "Plant.BalanceOfPlant.StackVoltage",
        "Plant.BalanceOfPlant.AdverseCondition",
        "Plant.PeriodicPurge",
    ),
}
_CONNECT = re.compile(r"^ *connect\(([^,]+), ([^)]+)\)([^;]*);", re.MULTILINE)
_RELATIONS = {"==": operator.eq, ">": operator.gt}

Settings = dict[str, Any]


def value_of(expression: s.Expression | None, known: Settings | None = None) -> Any:
    """Numbers and lists; a shape is a dict with its ``kind``, and whatever cannot be evaluated is text."""
    match expression:
        case s.Literal(value):
            return value
        case s.Array(elements):
            return [value_of(element, known) for element in elements]
        case s.Call(function, (), named):
            return {"kind": function.name} | {name: value_of(entry, known) for name, entry in named}
        case s.Reference():
            return (known or {}).get(expression.name, expression.name)
        case s.Operation(symbol, operands):
            values = [value_of(operand, known) for operand in operands]
            numeric = all(isinstance(value, int | float) for value in values)
            if numeric and symbol == "-" and len(values) == 1:
                return -values[0]
            if numeric and symbol == "+":
                return sum(values)
            if numeric and symbol in _RELATIONS:
                return _RELATIONS[symbol](*values)
            return f"{symbol} {values[0]}" if len(values) == 1 else f" {symbol} ".join(map(str, values))
    return "..."


def settings_of(modification: s.Modification | None, *path: str, known: Settings | None = None) -> Settings:
    """The entries ``name=value`` that an annotation holds under ``path``."""
    for name in path:
        modification = modification and modification.get(name)
    entries = modification.arguments if modification else ()
    return {
        e.name: value_of(e.modification.value, known) for e in entries if e.modification.value is not None
    }


@dataclass(eq=False)
class LibraryClass:
    """A class with its source file. ``name`` is below the library's top package, whose own name is empty."""

    name: str
    syntax: s.Class
    source: str
    library: dict[str, "LibraryClass"] = field(repr=False)

    def find(self, reference: s.Reference) -> "LibraryClass | None":
        """None for a built-in type."""
        wanted, scope = reference.name.removeprefix("FuelCellReliability."), self.name.split(".")
        names = (".".join([*scope[:depth], wanted]) for depth in range(len(scope), -1, -1))
        return next((self.library[name] for name in names if name in self.library), None)

    def lineage(self) -> list["LibraryClass"]:
        """Its base classes and then itself, in the order in which they are drawn."""
        bases = [self.find(e.base) for e in self.syntax.elements if isinstance(e, s.Extends)]
        return [*(ancestor for base in bases if base for ancestor in base.lineage()), self]

    def components(self) -> Iterator[tuple[s.Component, "LibraryClass | None"]]:
        """Its own and its inherited components, each with its class."""
        for owner in self.lineage():
            yield from ((e, owner.find(e.type)) for e in owner.syntax.elements if isinstance(e, s.Component))

    def parts(self) -> list[tuple[s.Component, "LibraryClass"]]:
        """The components that belong in a diagram."""
        return [(part, of) for part, of in self.components() if of and of.syntax.kind != "type"]

    def has_diagram(self) -> bool:
        return any(of.syntax.kind != "connector" for _, of in self.parts())

    def shapes(self, layer: str, known: Settings | None = None) -> list[Settings]:
        layers = (settings_of(owner.syntax.annotation, layer, known=known) for owner in self.lineage())
        return [shape for settings in layers for shape in settings.get("graphics", [])]

    def extent(self, layer: str) -> np.ndarray:
        systems = [settings_of(c.syntax.annotation, layer, "coordinateSystem") for c in self.lineage()]
        return np.array([[[-100, -100], [100, 100]], *(c["extent"] for c in systems if "extent" in c)][-1])

    def connections(self) -> Iterator[tuple[str, str, Settings]]:
        """Both ends and the line. They come from the text, since the parser drops an equation's annotation."""
        for owner in self.lineage():
            for start, end, annotation in _CONNECT.findall(owner.source):
                holder = parse(f"type T = Real {annotation};", owner.name, all_annotations=True)[1][0]
                yield start, end, settings_of(holder.annotation, "Line")

    def position(self, connector: str) -> np.ndarray:
        """Where an end of a connection, such as ``up.outputs[1]``, lies in the diagram."""
        first, *rest = re.sub(r"\[.*?\]", "", connector).split(".")
        part, of = next(pair for pair in self.parts() if pair[0].name == first)
        ports = [placement(port, "Icon").transform((0, 0)) for port, _ in of.parts() if [port.name] == rest]
        return placement(part, "Diagram").transform(ports[0] if rest else (0, 0))


def read_library(folder: Path) -> dict[str, LibraryClass]:
    library: dict[str, LibraryClass] = {}

    def add(name: str, syntax: s.Class, source: str) -> None:
        library[name] = LibraryClass(name, syntax, source, library)
        for inner in syntax.elements:
            if isinstance(inner, s.Class):
                add(f"{name}.{inner.name}", inner, "")

    for path in sorted(folder.rglob("*.mo")):
        source = path.read_text(encoding="utf-8")
        name = ".".join(part for part in path.relative_to(folder).with_suffix("").parts if part != "package")
        add(name, parse(source, path.name, all_annotations=True)[1][0], source)
    return library


def placement(part: s.Component, layer: str) -> Affine2D:
    """From a part's own coordinates, which in this library run from -100 to 100, to those of its owner."""
    on_icon = layer == "Icon" and settings_of(part.annotation, "Placement", "iconTransformation")
    settings = on_icon or settings_of(part.annotation, "Placement", "transformation")
    if "extent" not in settings:
        raise ValueError(f"{part.where}: {part.name} has no Placement.")
    first, second = np.array(settings["extent"], dtype=float)
    scaled = Affine2D().scale(*(second - first) / 200).translate(*(first + second) / 2)
    return scaled.rotate_deg(settings.get("rotation", 0)).translate(*settings.get("origin", (0, 0)))


def _colour(shape: Settings, key: str) -> np.ndarray:
    return np.array(shape.get(key, (0, 0, 0))) / 255


def _draw_text(axes: Axes, shape: Settings, to_page: Transform, known: Settings) -> None:
    """Text fills its box as far as it fits, and stays readable in a mirrored component."""
    text = re.sub(r"%(\w+)", lambda match: str(known.get(match[1], match[1])), shape["textString"])
    corners = to_page.transform(shape["extent"])
    centre, (width, height) = corners.mean(axis=0), np.ptp(corners, axis=0)
    path = TextPath((0, 0), text.replace("True", "true"), size=1)
    length = path.vertices[:, 0].max()
    size = min(0.85 * height, width / length)
    side = {"TextAlignment.Left": -1, "TextAlignment.Right": 1}.get(shape.get("horizontalAlignment", ""), 0)
    shift = side * np.sign(to_page.get_matrix()[0, 0]) * (width - size * length) / 2
    fitted = Affine2D().translate(-length / 2, -0.35).scale(size).translate(centre[0] + shift, centre[1])
    axes.add_artist(PathPatch(fitted.transform_path(path), color=_colour(shape, "textColor"), linewidth=0))


def _draw_line(axes: Axes, shape: Settings, to_page: Transform) -> None:
    points, colour = to_page.transform(shape["points"]), _colour(shape, "color")
    style = {"color": colour, "linewidth": 3.2 * shape.get("thickness", 0.25), "zorder": 1}
    axes.plot(*points.T, linestyle="--" if "pattern" in shape else "-", **style)
    head = shape.get("arrow", ["Arrow.None"])[-1]
    if head != "Arrow.None":
        back = points[-2] - points[-1]
        back *= shape.get("arrowSize", 3) / np.hypot(*back)
        left, right = (points[-1] + Affine2D().rotate_deg(turn).transform(back) for turn in (-30, 30))
        barbs = [points[-1], left] if head == "Arrow.Half" else [points[-1], left, right]
        axes.add_artist(Polygon(barbs, **style))


def _draw_area(axes: Axes, shape: Settings, to_page: Transform) -> None:
    if shape["kind"] == "Polygon":
        outline = shape["points"]
    else:
        (x1, y1), (x2, y2) = shape["extent"]
        outline = [(x1, y1), (x2, y1), (x2, y2), (x1, y2)]
        if shape["kind"] == "Ellipse":
            turn = np.linspace(0, 2 * np.pi, 60)
            outline = np.c_[x1 + x2 + (x2 - x1) * np.cos(turn), y1 + y2 + (y2 - y1) * np.sin(turn)] / 2
    fill = _colour(shape, "fillColor") if "fillPattern" in shape else "none"
    edge = {"edgecolor": _colour(shape, "lineColor"), "linewidth": 3.2 * shape.get("lineThickness", 0.25)}
    axes.add_artist(Polygon(to_page.transform(outline), facecolor=fill, **edge))


def draw(axes: Axes, shown: LibraryClass, layer: str, to_page: Transform, given: Settings) -> None:
    """Draws a class's ``Icon`` or ``Diagram``. ``given`` holds its name and its modifiers."""
    known = {part.name: value_of(part.modification.value) for part, _ in shown.components()} | given
    for shape in shown.shapes(layer, known):
        if shape.get("visible") is False:
            continue
        if shape["kind"] == "Text":
            _draw_text(axes, shape, to_page, known)
        else:
            (_draw_line if shape["kind"] == "Line" else _draw_area)(axes, shape, to_page)
    for part, of in shown.parts():
        is_connector = of.syntax.kind == "connector"
        if is_connector or layer == "Diagram":
            modifiers = settings_of(part.modification) | {"name": part.name}
            draw(axes, of, layer if is_connector else "Icon", placement(part, layer) + to_page, modifiers)
    if layer == "Diagram":
        for _, _, line in shown.connections():
            _draw_line(axes, line, to_page)


def sheet(classes: list[LibraryClass], layer: str) -> Figure:
    """One class on its own, or a grid of them with their names."""
    columns = min(len(classes), 10 if layer == "Icon" else 3)
    rows = math.ceil(len(classes) / columns)
    cell = (1.8, 1.9) if layer == "Icon" else (6.6, 4.2)
    if len(classes) == 1 and layer == "Diagram":
        cell = tuple(np.ptp(classes[0].extent(layer), axis=0) / 36)
    figure = Figure(figsize=(columns * cell[0], rows * cell[1]), layout="constrained")
    for index, shown in enumerate(classes):
        axes = figure.add_subplot(rows, columns, index + 1, aspect="equal")
        draw(axes, shown, layer, Affine2D(), {"name": "name"})
        limits = shown.extent(layer).T * (1.7 if layer == "Icon" else 1)
        axes.set(xlim=limits[0], ylim=limits[1])
        axes.set_axis_off()
        if len(classes) > 1:
            axes.set_title(".".join(shown.name.split(".")[-2:]), fontsize=7 if layer == "Icon" else 10)
    return figure


def documented(library: dict[str, LibraryClass]) -> list[LibraryClass]:
    wanted = (c for name, c in library.items() if name.startswith("CaseStudies.") or name in DOCUMENTED)
    return [shown for shown in wanted if shown.has_diagram()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("names", nargs="*", help="classes or packages, without the library's name")
    parser.add_argument("--icons", action="store_true", help="draw icons in place of diagrams")
    parser.add_argument(
        "--docs", action="store_true", help="renew the pictures of the manual and the replays"
    )
    parser.add_argument("--library", type=Path, default=library_path(), help="another copy of the library")
    parser.add_argument("-o", "--output", type=Path, default=Path("diagrams.png"))
    arguments = parser.parse_args()
    library = read_library(arguments.library)
    if arguments.docs:
        pictures = {IMAGES / f"{shown.syntax.name}.png": [shown] for shown in documented(library)}
        for path, names in SHEETS.items():
            pictures[path] = [library[name] for name in names]
        for path, classes in pictures.items():
            sheet(classes, "Diagram").savefig(path, dpi=110)
            # A palette makes the file a third of the size.
            Image.open(path).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE).save(
                path, optimize=True
            )
        return
    chosen = [
        shown
        for name, shown in library.items()
        if any(f"{name}.".startswith(f"{wanted}.") for wanted in arguments.names or [name])
        and (shown.shapes("Icon") if arguments.icons else shown.has_diagram())
    ]
    if not chosen:
        parser.error("these names hold nothing to draw; try one such as Plant or FuelCell.Stack")
    sheet(chosen, "Icon" if arguments.icons else "Diagram").savefig(arguments.output, dpi=100)


if __name__ == "__main__":
    main()
