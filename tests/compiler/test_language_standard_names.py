"""The part of the standard library that the embedded compiler knows without being given it."""

import math

import pytest

from pyfmi_driver import BuildError
from pyfmi_driver.compiler.embedded.frontend.reader import read_model
from pyfmi_driver.compiler.embedded.language.class_parser import parse
from pyfmi_driver.compiler.embedded.language.standard_names import standard_names
from pyfmi_driver.compiler.openmodelica.installation import require_omc
from pyfmi_driver.compiler.request import BuildRequest


def test_units_constants_and_functions_need_no_library(simulated):
    text = """import Modelica.Units.SI; import Modelica.Constants.pi; extends Modelica.Icons.Example;
        SI.Temperature T(fixed=true); Modelica.Blocks.Interfaces.RealOutput y = Modelica.Math.sin(pi*time/6);
        equation der(T) = -T;"""
    result = simulated(text, stop_time=1, tolerance=1e-9)
    assert [result["y"][-1], result["T"][-1]] == pytest.approx([0.5, 288.15 / math.e])


def test_the_rest_of_the_library_points_to_openmodelica(fmu_of):
    with pytest.raises(BuildError, match=r"M\.mo:2: Modelica\.Blocks\.Sources.*OpenModelica"):
        fmu_of("Modelica.Blocks.Sources.Sine sine;")


@pytest.mark.openmodelica
def test_every_type_and_constant_equals_that_of_the_real_library(tmp_path):
    def members(package, *path):
        for name in path:
            package = next(element for element in package.elements if element.name == name)
        return [element.name for element in package.elements]

    def facts(*libraries):
        variables = read_model(BuildRequest("M", (tmp_path / "M.mo", *libraries))).variables.values()
        return [
            (v.name, v.unit, v.minimum, v.maximum, f"{v.start.value:.14g}", v.nominal and v.nominal.value)
            for v in variables
        ]

    stand_in = parse(standard_names(), "")[1][0]
    lines = [f"Modelica.Units.SI.{name} {name};" for name in members(stand_in, "Units", "SI")]
    lines += [f"constant Real {name} = Modelica.Constants.{name};" for name in members(stand_in, "Constants")]
    (tmp_path / "M.mo").write_text(f"model M {' '.join(lines)} end M;")
    installed = [root for name in ("Modelica", "ModelicaServices") for root in require_omc().installed(name)]
    if len(installed) != 2 or "4.0.0" not in installed[0].name:
        pytest.skip("Modelica 4.0.0 is not the one installed version")
    assert facts() == facts(*installed)
