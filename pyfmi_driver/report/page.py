"""The report as one HTML page that needs no network and runs no script."""

import base64
import io
import warnings
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from pyfmi_driver.lifetime.parts import optional_part
from pyfmi_driver.report import display_tables as tables
from pyfmi_driver.report.analysis import Analysis

if TYPE_CHECKING:
    from pyfmi_driver.report.sections import Plot

_DOTS_PER_INCH = 140


def render_page(analysis: Analysis, figures: Path, formats: Sequence[str]) -> tuple[str, set[Path]]:
    """The page, and the files of its plots, which are saved in ``figures`` as PNG and in ``formats``."""
    # Matplotlib is imported only now, after the statistics have released their working memory.
    from pyfmi_driver.report.sections import sections

    saved: set[Path] = set()

    def embed(plot: "Plot") -> dict[str, Any]:
        figure, image = plot.draw(), io.BytesIO()
        figures.mkdir(exist_ok=True)
        with warnings.catch_warnings():
            # Names in scripts that the font lacks are boxes in a plot, and whole in the tables.
            warnings.filterwarnings("ignore", "Glyph .* missing from")
            figure.savefig(image, format="png", dpi=_DOTS_PER_INCH)
            for ending in {"png", *formats}:
                path = figures / f"{plot.name}.{ending}"
                path.write_bytes(image.getvalue()) if ending == "png" else figure.savefig(path)
                saved.add(path)
        return {"data": base64.b64encode(image.getvalue()).decode(), "wide": figure.get_figwidth() > 8}

    rules = [tables.rule_text(rule, tables.unit_of(analysis, rule.variable)) for rule in analysis.rules]
    template = _environment().get_template("report.html")
    found = sections(analysis)
    # The plots come first, so that the notes at the top can name one that failed.
    images = {}
    for plot in (plot for section in found for plot in section.plots):
        with optional_part(f"The plot '{plot.name}'", analysis.remarks):
            images[plot.name] = embed(plot)
    return template.render(_common(analysis), sections=found, rules=rules, images=images), saved


def notebook_summary(analysis: Analysis) -> str:
    """The headline tables and the notes, as a fragment of HTML."""
    shown = []
    if analysis.grouped_by and analysis.populations:
        shown = [tables.points(analysis), tables.comparisons(analysis), tables.point_outputs(analysis)]
    elif analysis.populations:
        population, scale = analysis.populations[0], analysis.time_scale
        if lives := population.lives:
            header = ["", "Estimate", tables.interval_name(analysis)]
            shown = [tables.DisplayTable(header, tables.headline(lives, scale)), tables.fits(lives, scale)]
        shown += [tables.drivers(population), tables.outputs(analysis, population)]
    return _environment().get_template("notebook.html").render(_common(analysis), tables=shown)


def _common(analysis: Analysis) -> dict[str, Any]:
    return {
        "title": analysis.title,
        "census": tables.census(analysis),
        "notes": analysis.notes(),
        "interval": tables.interval_name(analysis),
    }


@cache
def _environment() -> Environment:
    loader = PackageLoader("pyfmi_driver.report")
    return Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True)
