"""What OMEdit shows of the library. The classes are found on disk, so new ones are covered."""

import json
import re
import runpy
from pathlib import Path

import numpy as np
import pytest

import pyfmi_driver
from pyfmi_driver.case_studies.starters import example_names
from pyfmi_driver.compiler.embedded.language import syntax
from pyfmi_driver.compiler.openmodelica.installation import require_omc
from pyfmi_driver.compiler.openmodelica.session import run_commands
from pyfmi_driver.compiler.request import modelica_string

PROJECT = Path(__file__).parents[2]
FOLDER = pyfmi_driver.library_path()
TOOL = runpy.run_path(str(PROJECT / "tools" / "draw_diagrams.py"))
settings_of, placement = TOOL["settings_of"], TOOL["placement"]
LIBRARY = TOOL["read_library"](FOLDER)
PUBLIC = [c for c in LIBRARY.values() if "protected" not in c.syntax.prefixes]
# OMEdit has a symbol of its own for types.
DRAWN = [c for c in PUBLIC if c.syntax.kind != "type"]
COMPOSITES = [c for c in PUBLIC if c.has_diagram()]


def parameters(owner):
    return [(part, of) for part, of in owner.components() if "parameter" in part.prefixes]


def connectors(owner):
    return [part for part, of in owner.parts() if of.syntax.kind == "connector"]


def box(part, layer):
    corners = placement(part, layer).transform([(-100, -100), (100, 100)])
    return corners.min(axis=0), corners.max(axis=0)


def overlapping(parts, layer):
    boxes = {part.name: box(part, layer) for part in parts}
    return [
        (a, b)
        for a, (low, high) in boxes.items()
        for b, (other_low, other_high) in boxes.items()
        if a < b and (low < other_high).all() and (other_low < high).all()
    ]


def test_every_class_and_parameter_is_described():
    assert len(PUBLIC) > 200
    assert [c.name for c in PUBLIC if not c.syntax.description] == []
    assert [p.where for c in PUBLIC for p, _ in parameters(c) if not p.description] == []


def test_every_class_has_an_icon_and_an_info():
    assert [c.name for c in DRAWN if not c.shapes("Icon")] == []
    explained = (c for c in DRAWN if not c.name.startswith("Icons."))
    assert [
        c.name for c in explained if "info" not in settings_of(c.syntax.annotation, "Documentation")
    ] == []


def test_links_in_the_documentation_lead_to_classes():
    links = {
        name for c in PUBLIC for name in re.findall(r"modelica://FuelCellReliability\.([\w.]+)", c.source)
    }
    assert links
    assert links <= set(LIBRARY)


def test_physical_parameters_have_units():
    # Bond graphs and nets serve any domain, so their efforts, flows and amounts can have none.
    physical = (c for c in PUBLIC if c.name.startswith(("FuelCell.", "Plant.", "CaseStudies.")))
    plain = (p for c in physical for p, _ in parameters(c) if p.type.name == "Real")
    assert [p.where for p in plain if "protected" not in p.prefixes and not p.modification.get("unit")] == []


def test_connectors_lie_on_the_icon_and_apart():
    for owner in DRAWN:
        assert overlapping(connectors(owner), "Icon") == [], owner.name
        assert all(np.abs(box(port, "Icon")).max() <= 120 for port in connectors(owner)), owner.name


def test_connector_arrays_size_themselves():
    # The width of a multi-bond is physics, and a lottery takes its size from its place.
    for owner in (c for c in DRAWN if not re.match(r"BondGraphs\.Multi\.|.*\.Lottery", c.name)):
        sizing = {
            p.name for p, _ in parameters(owner) if settings_of(p.annotation, "Dialog").get("connectorSizing")
        }
        assert {size.name for port in connectors(owner) for size in port.dimensions} <= sizing, owner.name


def test_long_dialogs_are_grouped():
    for owner in DRAWN:
        shown = (p for p, _ in parameters(owner) if "protected" not in p.prefixes)
        assert sum(not p.annotation.get("Dialog") for p in shown) <= 10, owner.name


def test_a_component_that_needs_the_seed_offers_it_and_shows_a_die():
    for owner in DRAWN:
        for seed in (p for p, _ in parameters(owner) if p.name == "seed" and p.modification.value is None):
            assert settings_of(seed.annotation, "choices") == {"choice": "seed"}, owner.name
            assert LIBRARY["Icons.Die"] in owner.lineage(), owner.name


def test_components_lie_in_the_diagram_and_apart():
    for owner in COMPOSITES:
        parts, (low, high) = [part for part, _ in owner.parts()], owner.extent("Diagram")
        assert overlapping(parts, "Diagram") == [], owner.name
        corners = np.concatenate([box(part, "Diagram") for part in parts])
        assert ((low <= corners) & (corners <= high)).all(), owner.name


def test_every_connection_is_drawn_from_connector_to_connector():
    for owner in DRAWN:
        connections = list(owner.connections())
        assert len(connections) == sum(len(re.findall(r"\bconnect\(", c.source)) for c in owner.lineage())
        for start, end, line in connections:
            where = f"{owner.name}: connect({start}, {end})"
            assert "points" in line, where
            ends = [line["points"][0], line["points"][-1]]
            np.testing.assert_allclose(
                ends, [owner.position(start), owner.position(end)], atol=1, err_msg=where
            )


def test_every_example_has_an_experiment_and_a_diagram():
    examples = [c for c in PUBLIC if re.search(r"(CaseStudies|Validation|Examples)\.", c.name)]
    assert len(examples) > 20
    assert [
        c.name for c in examples if "StopTime" not in settings_of(c.syntax.annotation, "experiment")
    ] == []
    assert [c.name for c in examples if not c.has_diagram()] == []


def test_package_order_lists_what_is_there():
    for order in FOLDER.rglob("package.order"):
        stored = {path.stem for path in order.parent.iterdir()} - {"package"}
        package = LIBRARY[".".join(order.parent.relative_to(FOLDER).parts)].syntax
        inner = [each.name for each in package.elements if isinstance(each, syntax.Class)]
        assert sorted(order.read_text().split()) == sorted([*stored, *inner]), order


@pytest.mark.parametrize(
    "compiler", ["embedded", pytest.param("openmodelica", marks=pytest.mark.openmodelica)]
)
def test_the_icon_of_a_package_loads_though_it_has_no_file_of_its_own(simulated, compiler):
    package = "package P extends FuelCellReliability.Icons.Package; constant Real c = 3; end P;"
    assert simulated(f"{package} output Real y = P.c*time;", compiler=compiler, stop_time=2)["y"][-1] == 6


def test_the_library_has_the_version_of_the_project():
    assert settings_of(LIBRARY[""].syntax.annotation)["version"] == pyfmi_driver.__version__


def test_the_manual_has_a_picture_of_every_case_study():
    for shown in TOOL["documented"](LIBRARY):
        assert (PROJECT / "docs" / "images" / f"{shown.syntax.name}.png").is_file()


def test_the_drawing_shows_the_start_token_of_a_place():
    def dots(name):
        (axes,) = TOOL["sheet"]([LIBRARY[name]], "Diagram").axes
        black = (p.get_path().vertices for p in axes.patches if p.get_facecolor() == (0, 0, 0, 1))
        # Round, and larger than the pips of a die.
        return [tuple(np.round(dot.mean(axis=0))) for dot in black if len(dot) > 50 and np.ptp(dot[:, 0]) > 2]

    up = next(part for part, _ in LIBRARY["Plant.RepairableUnit"].parts() if part.name == "up")
    assert dots("Plant.RepairableUnit") == [tuple(placement(up, "Diagram").transform((0, 0)))]
    assert dots("Plant.Inspection") == []


def test_the_manuals_bond_graph_follows_its_closed_form(tmp_path):
    page = (PROJECT / "docs" / "modelica-library.md").read_text(encoding="utf-8")
    source = tmp_path / "WarmUp.mo"
    source.write_text(re.search(r"```modelica\n(model WarmUp.*?)```", page, re.DOTALL)[1], encoding="utf-8")
    result = pyfmi_driver.simulate(pyfmi_driver.build("WarmUp", sources=[source], compiler="embedded").path)
    np.testing.assert_allclose(result["mass.e"], 300 + 50 * (1 - np.exp(-result.time / 500)), rtol=1e-5)


@pytest.mark.parametrize(
    "compiler", ["embedded", pytest.param("openmodelica", marks=pytest.mark.openmodelica)]
)
@pytest.mark.parametrize("name", example_names())
def test_a_model_from_init_still_finds_its_icons(tmp_path, name, compiler):
    sources = [path for path in pyfmi_driver.init(name, tmp_path) if path.suffix == ".mo"]
    if not sources:
        assert name == "load-allocation", "only this example uses the library as it is"
    for source in sources:
        text = source.read_text(encoding="utf-8")
        inner = re.findall(r"^  model (\w+)", text, re.MULTILINE) if text.startswith("package") else []
        for model in [f"{source.stem}.{each}" for each in inner] or [source.stem]:
            if compiler == "embedded":
                assert pyfmi_driver.build(model, sources=[source], compiler=compiler).path.is_file()
            else:
                loads = [
                    f"loadFile({modelica_string(p.as_posix())})" for p in (FOLDER / "package.mo", source)
                ]
                assert run_commands(require_omc(), [*loads, f"checkModel({model})"], tmp_path) == ""


@pytest.mark.openmodelica
def test_openmodelica_reads_every_annotation_as_omedit_asks_for_it(tmp_path):
    each = "for c in getClassNames(FuelCellReliability, recursive=true, qualified=true) loop"
    commands = [
        f"loadFile({modelica_string((FOLDER / 'package.mo').as_posix())})",
        f'{each} writeFile(typeNameString(c) + ".json", getModelInstance(c)); end for',
    ]
    assert run_commands(require_omc(), commands, tmp_path) == ""
    for owner in DRAWN:
        text = (tmp_path / f"FuelCellReliability.{owner.name}.json".replace("..", ".")).read_text(
            encoding="utf-8"
        )
        assert '"$error"' not in text, owner.name
        assert '"Icon"' in text, owner.name
        assert json.loads(text)["restriction"] == owner.syntax.kind
