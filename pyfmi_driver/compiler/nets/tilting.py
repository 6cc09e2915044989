"""The source of a variant of a model in which a sampler can multiply the hazards of the library's random draws.

The variant has its own copy of the library, with the files of ``tilted_library`` in place of those of the same
name. So the model itself, and every ordinary run of it, stay as they are.
"""

import re
import shutil
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from pyfmi_driver.compiler.nets.reading import LIBRARY, Net, Part, read_net
from pyfmi_driver.compiler.request import BuildRequest
from pyfmi_driver.compiler.source_files import modelica_files, tokens
from pyfmi_driver.support.bundled import library_path
from pyfmi_driver.support.cache import cached, content_key
from pyfmi_driver.support.errors import BuildError, InputError

#: As in ``Tilting/package.mo``.
DEPTHS = 6
#: The first depths count the tokens of busy places, and hold only while no token of a quiet place is out of place.
BUSY_DEPTHS = 3
#: The variant's outputs. The first two have a row for each draw and a column for each depth.
EXPIRIES, EXPOSURE, LATEST = "rareExpiries", "rareExposure", "rareLatest"
#: The latest time at which no token was out of place.
WHOLE_UNTIL = "rareWholeUntil"
#: For each place, how long it has held more tokens than at the start, and the parameter that is 1 if it is busy.
CROWDED_FOR, IS_BUSY = "rareCrowdedFor", "rareIsBusy"
_INTERNAL = re.compile(
    r"^rare(Expiries|Exposure|Latest|Depth|WholeUntil|Disturbed|CrowdedFor|IsBusy|Surplus|Offset|Quiet)\b"
    r"|\.(forTokens\.|inputs\[|outputs\[)"
    r"|\.(dueTime|latest|pace|paceChanges|expiries\[\d\]|exposure\[\d\])$"
)
_OVERLAY = Path(__file__).parent / "tilted_library"
_REPLACED = sorted(path.stem for path in (_OVERLAY / "PetriNets").glob("*.mo"))


@dataclass(frozen=True)
class Draw:
    """A random transition, or one way out of a ``ChoicePlace``. ``row`` picks the latter from its lottery."""

    name: str
    owner: str
    row: int | None = None

    def variable(self, name: str, depth: int | None = None) -> str:
        indices = ",".join(str(index) for index in (self.row, depth) if index is not None)
        return f"{self.owner}.{name}[{indices}]" if indices else f"{self.owner}.{name}"


@dataclass(frozen=True)
class TiltedModel:
    name: str
    #: The user's own sources, and the two that are added to them.
    sources: list[Path]
    added: list[Path]
    draws: list[Draw]
    #: The number of places whose tokens give the depth.
    places: int
    #: Random components that are protected or have no tilted twin: transitions and choices, and all others.
    left_out: list[str]
    other_randomness: list[str]


def tilted_model(request: BuildRequest) -> TiltedModel | None:
    """``None`` if the model has no random transition or choice of the library that can be reached."""
    try:
        net = read_net(request)
    except BuildError:
        return None
    random_parts = [part for part in net.parts if _is_replaced(part)]
    draws = [draw for part in random_parts if _is_visible(part) for draw in _draws_of(part, net)]
    if not draws:
        return None
    (library,) = (root for root in request.roots if root.stem == LIBRARY)
    own = [root for root in request.roots if root != library]
    _check_independence(net, own)
    name = "Tilted" + "".join(
        filter(str.isalnum, request.model.rpartition(".")[2].encode("ascii", "ignore").decode())
    )
    places = _places_near(random_parts, net)
    text = _wrapper(name, request.model, draws, places)
    folder = cached(
        "tilted", content_key([text]), lambda work: (work / f"{name}.mo").write_text(text, "utf-8")
    )
    added = [folder / f"{name}.mo", _tilted_library(library)]
    unsteered = [part for part in net.parts if _is_unsteered(part)]
    left_out = [part.path for part in unsteered if part.kind]
    others = [part.path for part in unsteered if not part.kind]
    return TiltedModel(name, own, added, draws, len(places), left_out, others)


def is_internal(variable: str) -> bool:
    """Whether it belongs to the tilting or to an arc, and so says nothing to a user."""
    return bool(_INTERNAL.search(variable))


def _is_replaced(part: Part) -> bool:
    return any(f"PetriNets.{name}" in part.classes for name in _REPLACED)


def _is_visible(part: Part) -> bool:
    return "protected" not in part.instance.prefixes


def _is_unsteered(part: Part) -> bool:
    if _is_replaced(part):
        return not _is_visible(part)
    # A lottery belongs to its place.
    return "Random.Stream" in part.classes and "PetriNets.Interfaces.Lottery" not in part.classes


def _draws_of(part: Part, net: Net) -> Iterator[Draw]:
    if part.is_transition:
        yield Draw(part.path, part.path)
        return
    ways_out = [net.ports[path] for path in part.connectors("outputs")]
    if len(ways_out) < 2:
        return
    for row, port in enumerate(ways_out, start=1):
        name = next((partner.part.path for partner in net.partners(port)), port.path)
        yield Draw(name, f"{part.path}.forTokens", row)


def _check_independence(net: Net, sources: list[Path]) -> None:
    """A run's weight is right only if each draw is its own, and acts no sooner than its transition fires."""
    numbers = Counter(part.value("streamNumber") for part in net.parts if "Random.Stream" in part.classes)
    for part in filter(_is_replaced, net.parts):
        number = part.value("streamNumber")
        if number and numbers[number] > 1:
            raise InputError(
                f"{part.where}: '{part.path}' shares the streamNumber {number:g} with another component, and `rare` "
                "needs independent draws. Model a common cause as a transition of its own."
            )
    for file in (file for root in sources for file in modelica_files(root)):
        words = tokens(file.read_text(encoding="utf-8", errors="replace"))
        if (".", "dueTime") in pairwise(words):
            raise InputError(
                f"{file.name} reads the dueTime of a transition. `rare` changes a delay while it runs, so that time "
                "is not known in advance. Let the model react to firings or places instead."
            )


def _places_near(random_parts: list[Part], net: Net) -> list[Part]:
    """The places of the nets that have random draws. Those of a controller say nothing about faults."""
    neighbours: dict[Part, list[Part]] = {}
    for port in net.ports.values():
        neighbours.setdefault(port.part, []).extend(partner.part for partner in net.partners(port))
    reached, waiting = set(random_parts), list(random_parts)
    while waiting:
        new = {part for part in neighbours.get(waiting.pop(), ()) if not part.is_arc} - reached
        reached |= new
        waiting += new
    places = (part for part in net.parts if "PetriNets.Interfaces.DiscretePlace" in part.classes)
    return [place for place in places if place in reached and _is_visible(place)]


def _wrapper(name: str, model: str, draws: list[Draw], places: list[Part]) -> str:
    declarations = [
        f"output Real {EXPIRIES}[{len(draws)}, {DEPTHS}];",
        f"output Real {EXPOSURE}[{len(draws)}, {DEPTHS}];",
        f"output Real {LATEST}[{len(draws)}];",
        f"output Real {WHOLE_UNTIL} = if rareDepth > 1 then rareDisturbed else time;",
        "discrete Real rareDisturbed(start=-1e60, fixed=true);",
        "inner Integer rareDepth;",
    ]
    equations = ["when rareDepth > 1 then rareDisturbed = time; end when;"]
    if places:
        declarations += _declarations_of_depth(len(places))
        equations += _equations_of_depth(places)
    else:
        equations.append("rareDepth = 1;")
    for row, draw in enumerate(draws, start=1):
        equations.append(f"{LATEST}[{row}] = {draw.variable('latest')};")
        for depth in range(1, DEPTHS + 1):
            equations.append(f"{EXPIRIES}[{row},{depth}] = {draw.variable('expiries', depth)};")
            equations.append(f"{EXPOSURE}[{row},{depth}] = {draw.variable('exposure', depth)};")
    lines = [
        f"model {name}",
        f"  extends {model};",
        *(f"  {declaration}" for declaration in declarations),
        "equation",
        *(f"  {equation}" for equation in equations),
        f"end {name};",
    ]
    return "\n".join(lines) + "\n"


def _declarations_of_depth(places: int) -> list[str]:
    return [
        f"parameter Real {IS_BUSY}[{places}] = {{{', '.join('0' * places)}}};",
        f"output Real {CROWDED_FOR}[{places}];",
        f"discrete Real rareOffset[{places}](each start=0, each fixed=true);",
        f"Integer rareSurplus[{places}](each start=0, each fixed=true);",
        f"Integer rareQuiet = sum(if {IS_BUSY}[i] > 0.5 then 0 else rareSurplus[i] for i in 1:{places});",
    ]


def _equations_of_depth(places: list[Part]) -> list[str]:
    equations = [
        f"rareDepth = if rareQuiet > 0 then min({DEPTHS}, {BUSY_DEPTHS} + rareQuiet)"
        f" else min({BUSY_DEPTHS}, 1 + sum(rareSurplus));"
    ]
    for row, place in enumerate(places, start=1):
        surplus, offset = f"rareSurplus[{row}]", f"rareOffset[{row}]"
        # The offset is in turn the time so far, and when that would have begun had it been one stretch.
        equations += [
            f"{surplus} = max(0, {place.path}.tokens - {place.path}.startTokens);",
            f"when {{{surplus} > 0, {surplus} <= 0}} then {offset} = time - pre({offset}); end when;",
            f"{CROWDED_FOR}[{row}] = if {surplus} > 0 then time - {offset} else {offset};",
        ]
    return equations


def _tilted_library(library: Path) -> Path:
    if library != library_path():
        _check_unedited(library)

    def make(work: Path) -> None:
        for source in (library, _OVERLAY):
            # File by file, since an installed package may be read-only and its copy must not be.
            for file in (path for path in source.rglob("*") if path.is_file()):
                target = work / LIBRARY / file.relative_to(source)
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, target)
        with (work / LIBRARY / "package.order").open("a", encoding="utf-8") as order:
            order.write("Tilting\n")

    key = content_key([], [*modelica_files(library), *modelica_files(_OVERLAY)])
    return cached("tilted-library", key, make) / LIBRARY


def _check_unedited(library: Path) -> None:
    def words(root: Path, name: str) -> list[str]:
        path = root / "PetriNets" / f"{name}.mo"
        return tokens(path.read_text(encoding="utf-8", errors="replace")) if path.is_file() else []

    for name in _REPLACED:
        if words(library, name) != words(library_path(), name):
            raise InputError(
                f"Your copy of the library has its own PetriNets.{name}, which `rare` would replace with ours. "
                "Give your class another name, or leave the copy out of the sources."
            )
