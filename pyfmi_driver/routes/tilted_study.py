"""A study of the variant of its model whose random draws can be tilted."""

import shutil
from dataclasses import dataclass, field
from pathlib import Path

from pyfmi_driver.compiler.nets.tilting import (
    BUSY_DEPTHS,
    CROWDED_FOR,
    DEPTHS,
    EXPIRIES,
    EXPOSURE,
    IS_BUSY,
    LATEST,
    WHOLE_UNTIL,
    is_internal,
    tilted_model,
)
from pyfmi_driver.compiler.request import make_request
from pyfmi_driver.study.study import Study
from pyfmi_driver.support.errors import InputError


@dataclass(frozen=True)
class TiltedStudy:
    """``tilts``, ``expiries`` and ``exposure`` name one variable for each draw at each depth, draw by draw."""

    study: Study
    draws: list[str] = field(default_factory=list)
    tilts: list[str] = field(default_factory=list)
    expiries: list[str] = field(default_factory=list)
    exposure: list[str] = field(default_factory=list)
    #: For each draw, the variable with the time of its latest firing.
    latest: list[str] = field(default_factory=list)
    #: For each place, the variable with the time for which it has had a surplus, and the parameter that calls it busy.
    crowded_for: list[str] = field(default_factory=list)
    is_busy: list[str] = field(default_factory=list)
    #: What is not steered: transitions and choices, and other random components.
    left_out: list[str] = field(default_factory=list)
    other_randomness: list[str] = field(default_factory=list)
    added_sources: list[Path] = field(default_factory=list)
    depths: int = DEPTHS
    busy_depths: int = BUSY_DEPTHS
    whole_until: str = WHOLE_UNTIL

    @property
    def records(self) -> list[str]:
        return [*self.expiries, *self.exposure, *self.latest, *self.crowded_for, self.whole_until]

    @staticmethod
    def is_worth_telling(variable: str) -> bool:
        return not is_internal(variable)

    def with_sources_in(self, folder: Path) -> Study:
        """The study with its added sources copied into ``folder``, so that it outlasts the cache."""
        if not self.added_sources:
            return self.study
        folder.mkdir(parents=True, exist_ok=True)
        for source in self.added_sources:
            if source.is_dir():
                shutil.copytree(source, folder / source.name, dirs_exist_ok=True)
            else:
                shutil.copyfile(source, folder / source.name)
        model = self.study["model"]
        own = model["sources"][: -len(self.added_sources)]
        copies = [(folder / source.name).resolve().as_posix() for source in self.added_sources]
        return Study(self.study.content | {"model": model | {"sources": [*own, *copies]}}, self.study.folder)


def tilted_study(study: Study) -> TiltedStudy:
    """Without draws, and with ``study`` as it is, unless that compiles one model with a seed and random nets."""
    keys = study["model"]
    if "name" not in keys or keys.get("seed_parameter") == "":
        return TiltedStudy(study)
    sources = map(study.path, keys.get("sources", ()))
    model = tilted_model(make_request(keys["name"], sources, keys.get("libraries", ())))
    if model is None:
        return TiltedStudy(study)
    for name in study["parameters"]:
        if name.endswith("streamNumber"):
            raise InputError(f"`rare` needs independent draws, and the study sets {name}. Leave that out.")

    cells = [(row, depth) for row in range(1, len(model.draws) + 1) for depth in range(1, DEPTHS + 1)]
    tilts = [model.draws[row - 1].variable("tilt", depth) for row, depth in cells]
    expiries, exposure = ([f"{name}[{row},{depth}]" for row, depth in cells] for name in (EXPIRIES, EXPOSURE))
    latest = [f"{LATEST}[{row}]" for row in range(1, len(model.draws) + 1)]
    rows = range(1, model.places + 1)
    crowded_for, is_busy = ([f"{name}[{row}]" for row in rows] for name in (CROWDED_FOR, IS_BUSY))
    all_sources = [path.as_posix() for path in (*model.sources, *model.added)]
    content = study.content | {
        "model": keys | {"name": model.name, "sources": all_sources},
        "parameters": study["parameters"] | dict.fromkeys(tilts, 1.0) | dict.fromkeys(is_busy, 0.0),
        # The tilts differ from run to run, so runs have no history in common.
        "ensemble": study["ensemble"] | {"share_history": False},
        "rare": study["rare"],
    }
    if "variables" in study["outputs"]:
        variables = [*study["outputs"]["variables"], *expiries, *exposure, *latest, *crowded_for, WHOLE_UNTIL]
        content["outputs"] = study["outputs"] | {"variables": variables}
    return TiltedStudy(
        Study(content, study.folder),
        [draw.name for draw in model.draws],
        tilts,
        expiries,
        exposure,
        latest,
        crowded_for,
        is_busy,
        model.left_out,
        model.other_randomness,
        model.added,
    )
