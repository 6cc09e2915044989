"""A state far below its nominal value, against closed forms."""

import numpy as np
import pytest

import pyfmi_driver

both_engines = pytest.mark.parametrize("engine", ["native", "fmpy"])
DECAY = "parameter Real x0 = 1; output Real x(start=x0, fixed=true); equation der(x) = -x;"
LONG = {"stop_time": 1e4}


@both_engines
def test_a_life_does_not_depend_on_the_size_of_the_state(fmu_of, ensemble, engine, caplog):
    runs = ensemble(
        fmu_of(DECAY),
        options={"engine": engine},
        simulation=LONG,
        parameters={"x0": {"sweep": [1, 1e-4, 1e-12, 1e-30, 2]}},
        end_of_life=[{"variable": "x", "loss": 0.99}],
    )
    assert runs["end_time"].tolist() == pytest.approx([np.log(100)] * 5, rel=1e-3)
    assert "nominal" not in caplog.text


def test_a_small_state_that_starts_at_zero_drives_a_coupled_fmu(fmu_of, tmp_path):
    trace = "Real c(start=0, fixed=true); output Real y = 1e12*c; equation der(c) = 1e-12*sin(time) - c;"
    study = {
        "components": {"a": {"fmu": fmu_of(trace)}, "b": {"fmu": fmu_of("input Real u; output Real y = u;")}},
        "connections": {"b.u": "a.y"},
        "simulation": {"stop_time": 1000, "communication_step": 100},
    }
    runs = pyfmi_driver.run(study, out=tmp_path, report=False).runs
    assert runs["final.b.y"][0] == pytest.approx((np.sin(1000) - np.cos(1000)) / 2, abs=1e-4)
