"""`rare` against exact probabilities, and the cases in which it must not give an interval."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import pyfmi_driver
from pyfmi_driver import InputError
from pyfmi_driver.methods.rare.mixtures import Mixture, Records

KNOWN = runpy.run_path(str(Path(__file__).parent / "rare_cases" / "cases.py"))
CASES, NORMAL = KNOWN["CASES"], KNOWN["STANDARD_NORMAL"]
OPTIONS = {"workers": 1, "compiler": "embedded", "progress": False, "report": False}
ONCE = """import FuelCellReliability.PetriNets.*; parameter Integer seed = 1;
ExponentialTransition fault(rate=1e-7, seed=seed); output Boolean failed = fault.firings > 0;"""
OWN_TRANSITION = """model Own extends Interfaces.SampledTransition; equation when waiting then
drawn = 1e5*FuelCellReliability.Random.uniform(seed, streamKey, draws); end when; end Own; Own own(seed=seed);"""


def assert_matches(result, truth):
    """Within 3.3 standard errors, so that a change of the random numbers seldom breaks a test."""
    assert result.reliable, result.reasons
    assert result.precision <= 0.1
    assert result.probability.value == pytest.approx(truth, rel=1.7 * result.precision)


def own_study(folder, text, **sections):
    (folder / "M.mo").write_text(f"model M\n{text}\nend M;", encoding="utf-8")
    model = {"name": "M", "sources": [str(folder / "M.mo")]}
    return {"model": model, "simulation": {"stop_time": 1}, "end_of_life": [KNOWN["FAILED"]], **sections}


@pytest.mark.parametrize("case", ["tandem-12", "weibull-standby", "ten-inputs"])
def test_a_rare_failure_matches_its_chain_its_quadrature_or_its_closed_form(case):
    study, truth = CASES[case]
    assert_matches(pyfmi_driver.rare(study, **OPTIONS), truth)


@pytest.mark.parametrize("case", ["hidden-ways", "brief-outages", "unlike-scales"])
def test_a_way_to_fail_that_is_easy_to_miss_matches_its_chain_or_its_closed_form(case):
    study, truth = CASES[case]
    assert_matches(pyfmi_driver.rare(study, **OPTIONS), truth)


def test_three_unlike_ways_to_fail_each_get_their_share():
    study, truth = CASES["three-ways"]
    result = pyfmi_driver.rare(study, **OPTIONS)
    assert_matches(result, truth)
    for start, (life, count) in zip(("single", "pair", "four"), KNOWN["THREE_WAYS"], strict=True):
        sequences = (each for each in result.sequences if len(each.faults) == count)
        share = sum(each.share.value for each in sequences if each.faults[0].startswith(start))
        # Four faults come in 24 orders, and only the heaviest sequences are listed.
        assert share == pytest.approx(life**-count / truth, abs=0.07) or (count == 4 and 0.15 < share < 0.4)


def test_the_four_branches_are_found_with_their_shares_and_a_failure_repeats(tmp_path):
    study, truth = CASES["four-branches"]
    result = pyfmi_driver.rare(study, out=tmp_path, **OPTIONS | {"report": True})
    assert_matches(result, truth)
    shares = {}
    for values, share in result.regions:
        quadrant = (values["x"] > 0, values["y"] > 0)
        shares[quadrant] = shares.get(quadrant, 0) + share.value
    for quadrant in ((True, False), (False, True)):
        assert shares[quadrant] == pytest.approx(stats.norm.sf(3.5) / truth, abs=0.04)
    assert (tmp_path / "figures" / "regions.png").is_file()
    failure = result.failing_runs[0]
    again = pyfmi_driver.run(failure.files[2], only=failure.run, out=tmp_path / "again", compiler="embedded")
    assert again.row["status"] == "end_of_life"


def test_a_net_resumes_repeats_its_failures_and_does_not_depend_on_the_workers(tmp_path):
    study, truth = CASES["two-of-three"]
    first = pyfmi_driver.rare(study, out=tmp_path, **OPTIONS)
    assert_matches(first, truth)
    assert [each.faults for each in first.sequences] == [("group.failure",)]
    assert pyfmi_driver.rare(study, **OPTIONS | {"workers": 2}).probability == first.probability
    journal = tmp_path / "journal.txt"
    journal.write_bytes(journal.read_bytes()[: journal.stat().st_size // 2])
    assert pyfmi_driver.rare(study, out=tmp_path, **OPTIONS).to_dict() == first.to_dict()
    failure = first.failing_runs[1]
    again = pyfmi_driver.run(failure.files[2], only=failure.run, out=tmp_path / "again", compiler="embedded")
    assert (again.row["status"], float(again.row["end_time"])) == ("end_of_life", failure.end_time)
    assert pyfmi_driver.read_result(failure.files[0])["failed"][-1] == 1


@pytest.mark.openmodelica
def test_openmodelica_gives_the_same_probability():
    study, truth = CASES["two-of-three"]
    theirs = pyfmi_driver.rare(study, **OPTIONS | {"compiler": "openmodelica"})
    assert_matches(theirs, truth)
    assert theirs.probability.value == pytest.approx(
        pyfmi_driver.rare(study, **OPTIONS).probability.value, rel=1e-3
    )


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (ONCE.replace("> 0;", "> 0 and time > 2;"), "No run failed"),
        (ONCE.replace("seed=seed", "seed=7"), "so the weights are wrong"),
        (ONCE + OWN_TRANSITION, "own cannot be steered"),
    ],
)
def test_a_net_that_cannot_be_trusted_gets_a_reason_and_no_interval(tmp_path, text, reason):
    result = pyfmi_driver.rare(own_study(tmp_path, text), max_runs=8000, **OPTIONS)
    assert any(reason in each for each in result.reasons), result.reasons
    assert (result.probability.lower, result.probability.upper) == (None, None)
    assert "not reliable" in result.text()


def test_errors_on_the_way_to_failure_are_not_counted_as_survivals(tmp_path):
    text = 'parameter Real x = 0; output Real margin = 4 - x; equation assert(x < 4.2, "too far");'
    study = own_study(tmp_path, text, parameters={"x": NORMAL}, end_of_life=[KNOWN["NO_MARGIN"]])
    result = pyfmi_driver.rare(study, **OPTIONS)
    assert any("may have been failures" in each and "too far" in each for each in result.reasons)


@pytest.mark.parametrize(
    ("text", "sections", "message"),
    [
        (ONCE, {"end_of_life": []}, "needs an"),
        (ONCE + "output Real left = fault.dueTime - time;", {}, "reads the dueTime"),
        (
            ONCE + "GammaTransition twins[2](each streamNumber=3, each seed=seed);",
            {},
            "shares",
        ),
        ("output Boolean failed = time > 2;", {}, "nothing to steer"),
    ],
)
def test_what_would_give_a_wrong_number_is_refused(tmp_path, text, sections, message):
    with pytest.raises(InputError, match=message):
        pyfmi_driver.rare(own_study(tmp_path, text, **sections), **OPTIONS)


def test_a_plain_run_with_too_few_failures_points_to_rare(tmp_path):
    study = CASES["ten-inputs"][0] | {"outputs": {"trajectories": 0}}
    pyfmi_driver.run(study, runs=100, out=tmp_path, **OPTIONS)
    assert any("`pyfmi-driver rare`" in note for note in pyfmi_driver.analyse_folder(tmp_path).notes())


@pytest.mark.parametrize("seed", range(5))
def test_the_weights_of_any_mixture_are_the_ratio_of_scipys_densities(seed):
    random = np.random.default_rng(seed)
    shares, shifts = random.dirichlet(np.ones(3)), random.normal(size=(3, 2))
    spreads, tilts = random.uniform(1, 2, 3), random.lognormal(size=(3, 1))
    normals, delays = random.normal(size=(20, 2)), random.exponential(size=(20, 1))

    def density(shift, spread, rate):
        return stats.norm.pdf(normals, shift, spread).prod(axis=1) * stats.expon.pdf(
            delays[:, 0], scale=1 / rate
        )

    mixed = shares @ [density(*member) for member in zip(shifts, spreads, tilts[:, 0], strict=True)]
    log_weights = Mixture(shares, shifts, spreads, tilts).log_weights(
        Records(normals, np.ones((20, 1)), delays)
    )
    np.testing.assert_allclose(np.exp(log_weights), density(0, 1, 1) / mixed)
