import re

import DyMat
import numpy as np
import pytest

import pyfmi_driver

from .pnlib_nets import NETS

# PNlib's reference treats a place that has come to rest on its minimum as if it lay below it.
AT_THE_MINIMUM = "ExtTest.ArcswithPCtoTC3"


@pytest.fixture(scope="module")
def markings(tmp_path_factory):
    """All nets side by side in one model, so that they are compiled once."""
    labels = {name: name.replace(".", "_") for name in NETS}
    nets = (f"model Net_{k}\n{NETS[name]}\nend Net_{k};\nNet_{k} {k};" for name, k in labels.items())
    source = tmp_path_factory.mktemp("pnlib") / "M.mo"
    source.write_text("\n".join(["model M", *nets, "end M;"]), encoding="utf-8")
    fmu = pyfmi_driver.build("M", sources=[source], compiler="embedded").path
    run = pyfmi_driver.simulate(fmu, stop_time=12, output_interval=0.002, variables=["*.marking"])
    return lambda name, place, times: np.interp(times, run.time, run[f"{labels[name]}.{place}.marking"])


@pytest.mark.parametrize("name", sorted(NETS.keys() - {AT_THE_MINIMUM}))
def test_markings_match_the_reference_of_pnlib(outside_data, markings, name):
    reference = DyMat.DyMatFile(str(outside_data / "pnlib" / f"{name}.mat"))
    times = reference.abscissa(2)[0]
    # PNlib fires a microsecond late, so the instants of its events are left out.
    events = np.append(times[1:][np.diff(times) < 1e-9], times[[0, -1]])
    between = np.abs(times[:, None] - events).min(axis=1) > 1e-3
    places = [variable[:-2] for variable in reference.names() if re.fullmatch(r"P\d+\.t", variable)]
    assert places
    assert between.sum() > 450
    for place in places:
        expected = reference[f"{place}.t"]
        expected = expected if len(expected) == len(times) else np.full(len(times), expected[0])
        np.testing.assert_allclose(
            markings(name, place, times[between]), expected[between], rtol=2e-5, atol=1e-4, err_msg=place
        )


def test_arcs_on_a_place_at_its_minimum_act_as_their_relations_say(markings):
    # From 1 s on the four places rest at 1. Then > and < are false, while >= and <= are true.
    final = [markings(AT_THE_MINIMUM, place, 2.0) for place in ("P2", "P4", "P6", "P8")]
    assert final == pytest.approx([1, 2, 0, 1], abs=1e-4)
