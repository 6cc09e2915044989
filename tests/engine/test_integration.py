"""The native integrator against closed forms and SciPy."""

import sys
import zipfile

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp
from scipy.linalg import expm

from pyfmi_driver import SimulationError, simulate

INTERFACES = ("model-exchange", "co-simulation")
FOLLOWER = (
    "parameter Real k = 1; Real x(start=0, fixed=true); equation der(x) = cos(time) - k*(x - sin(time));"
)


@pytest.fixture(params=["rosenbrock", "radau"])
def with_each_stiff_method(request, fmu_of, tmp_path):
    """Radau serves FMUs that give no Jacobian. Renaming its shortcuts makes one of ours such an FMU."""

    def simulated(text, **options):
        fmu = fmu_of(text)
        if request.param == "radau":
            if sys.platform == "darwin":
                pytest.skip("macOS refuses a library that has been edited")
            with zipfile.ZipFile(fmu) as ours, zipfile.ZipFile(fmu := tmp_path / "M.fmu", "w") as foreign:
                for name in ours.namelist():
                    foreign.writestr(name, ours.read(name).replace(b"pyfmiDriver", b"someoneElse"))
        return simulate(fmu, **options)

    return simulated


@pytest.mark.parametrize("stiffness", [1, 1e3, 1e8])
@pytest.mark.parametrize("tolerance", [1e-4, 1e-7, 1e-10])
def test_prothero_robinson_is_met_to_the_tolerance_between_steps_too(
    with_each_stiff_method, stiffness, tolerance
):
    run = with_each_stiff_method(
        FOLLOWER, parameters={"k": stiffness}, stop_time=20, max_step=20, tolerance=tolerance
    )
    assert abs(run["x"] - np.sin(run.time)).max() < 20 * tolerance


def test_the_explicit_method_has_order_five(simulated):
    model = "Real x(start=1, fixed=true); equation der(x) = x*cos(time);"
    errors = [
        abs(simulated(model, stop_time=10, max_step=h, tolerance=0.1)["x"][-1] - np.exp(np.sin(10)))
        for h in (0.2, 0.05)
    ]
    assert np.log(errors[0] / errors[1]) / np.log(4) == pytest.approx(5, abs=0.5)


# What Radau's iteration leaves over falls faster than the method's own error.
@pytest.mark.parametrize(
    ("with_each_stiff_method", "highest"),
    [("rosenbrock", 5.5), ("radau", 6.5)],
    indirect=["with_each_stiff_method"],
)
def test_the_stiff_methods_reach_order_five(with_each_stiff_method, highest):
    model = (
        "Real x(start=1, fixed=true), fast(start=1, fixed=true); equation der(x) = x*cos(time); "
        "der(fast) = -1e9*fast;"
    )
    errors = [
        abs(
            with_each_stiff_method(model, stop_time=10, max_step=h, tolerance=0.1)["x"][-1]
            - np.exp(np.sin(10))
        )
        for h in (0.1, 0.025)
    ]
    assert 4.5 < np.log(errors[0] / errors[1]) / np.log(4) < highest


@pytest.mark.parametrize("interface", INTERFACES)
def test_robertsons_kinetics_match_scipy(with_each_stiff_method, interface):
    run = with_each_stiff_method(
        """Real a(start=1, fixed=true), b(start=0, fixed=true, nominal=1e-5), c(start=0, fixed=true);
        equation der(a) = -0.04*a + 1e4*b*c; der(c) = 3e7*b^2; der(b) = -der(a) - der(c);""",
        stop_time=1e5,
        tolerance=1e-8,
        interface=interface,
    )

    def rates(_, y):
        return [
            -0.04 * y[0] + 1e4 * y[1] * y[2],
            0.04 * y[0] - 1e4 * y[1] * y[2] - 3e7 * y[1] ** 2,
            3e7 * y[1] ** 2,
        ]

    reference = solve_ivp(rates, (0, 1e5), [1, 0, 0], "Radau", run.time, rtol=1e-10, atol=1e-14).y
    assert_allclose([run["a"], run["b"], run["c"]], reference, rtol=1e-5)


@pytest.mark.parametrize("engine", ["native", "fmpy"])
def test_a_ball_bounces_at_the_times_of_the_closed_form(simulated, engine):
    run = simulated(
        """Real h(start=1, fixed=true), v(start=0, fixed=true); Integer bounces(start=0, fixed=true);
        equation der(h) = v; der(v) = -9.81;
        when h < 0 then reinit(v, -0.8*pre(v)); bounces = pre(bounces) + 1; end when;""",
        stop_time=3,
        tolerance=1e-10,
        events=True,
        engine=engine,
    )
    fall = np.sqrt(2 / 9.81)
    assert_allclose(run.events["time"], fall * (1 + 8 * (1 - 0.8 ** np.arange(6))), rtol=1e-6)


@pytest.mark.parametrize("interface", INTERFACES)
def test_no_brief_crossing_is_stepped_over(simulated, interface):
    run = simulated(
        "Integer peaks(start=0, fixed=true); equation when sin(time) > 0.9999 then peaks = pre(peaks) + 1; end when;",
        stop_time=2000 * np.pi,
        interface=interface,
    )
    assert run["peaks"][-1] == 1000


def test_a_trial_step_may_leave_the_domain(simulated):
    run = simulated(
        "Real h(start=1, fixed=true); equation der(h) = -sqrt(h);",
        stop_time=1.999,
        max_step=2,
        tolerance=1e-8,
    )
    assert_allclose(run["h"], (1 - run.time / 2) ** 2, atol=1e-6)


@pytest.mark.parametrize("interface", INTERFACES)
@pytest.mark.parametrize(
    ("equations", "message"),
    [
        ("der(x) = if x > 0 then -1 else 1;", "switches without end"),
        ("der(x) = x^2;", "step|undefined|finite"),
        ("der(x) = log(2 - time);", "finite|step"),
        (
            'der(x) = 1; assert(x < 2, "x is " + String(x) + ", 100 %s");',
            r"x is 2\.\d*, 100 %s|x is 2, 100 %s",
        ),
    ],
)
def test_a_run_that_cannot_go_on_says_why(simulated, interface, equations, message):
    with pytest.raises(SimulationError, match=message):
        simulated(f"Real x(start=1, fixed=true); equation {equations}", stop_time=5, interface=interface)


def test_stiffness_that_hides_behind_a_kink_does_not_stall_a_run(fmu_of, ensemble):
    model = """Real x(start=0.5, fixed=true), y(start=0, fixed=true); output Real z(start=0, fixed=true);
    equation der(x) = -min(1, x/1e-6); der(y) = min(1, x/1e-6) - min(1, y/1e-6); der(z) = min(1, y/1e-6);"""
    # Stalled, this would take 3e11 steps.
    runs = ensemble(fmu_of(model), simulation={"stop_time": 1e6, "time_limit": 60})
    assert runs["final.z"][0] == pytest.approx(0.5)


def leaving_a_stop(t):
    """x follows sin(t) up to a stop at 0.5, and leaves it as soon as the cosine turns."""
    return np.where(t < np.pi / 2, np.minimum(np.sin(t), 0.5), np.sin(t) - 0.5)


@pytest.mark.parametrize(
    ("pull", "exact"),
    [
        ("1e8*noEvent(max(x - 0.5, 0))", leaving_a_stop),
        ("noEvent(if time < 3 then 1e10 else 0)*x", lambda t: np.where(t < 3, 0, np.sin(t) - np.sin(3))),
    ],
)
def test_stiffness_that_ends_without_an_event_holds_no_state_back(with_each_stiff_method, pull, exact):
    run = with_each_stiff_method(
        f"""Real x(start=0, fixed=true), y(start=0, fixed=true);
        equation der(x) = cos(time) - {pull}; der(y) = 1e4*(sin(2*time) - y);""",
        stop_time=6,
    )
    assert abs(run["x"] - exact(run.time)).max() < 2e-4


@pytest.mark.parametrize("size", [3, 7, 30])
def test_random_stiff_systems_match_the_matrix_exponential(with_each_stiff_method, size):
    generator = np.random.default_rng(size)
    rates = np.diag(-np.logspace(-1, 6, size))
    rates[0, 1], rates[1, 0] = 5, -5
    basis = np.linalg.qr(generator.normal(size=(size, size)))[0] * generator.uniform(0.3, 3, (size, 1))
    matrix = basis @ rates @ np.linalg.inv(basis)
    rows = (" + ".join(f"({a!r})*x[{j + 1}]" for j, a in enumerate(row)) for row in matrix.tolist())
    equations = "".join(f"der(x[{i + 1}]) = {row};" for i, row in enumerate(rows))
    run = with_each_stiff_method(
        f"Real x[{size}](each start=1, each fixed=true); equation {equations}",
        stop_time=5,
        output_interval=0.25,
        tolerance=1e-7,
    )
    exact = [expm(matrix * t).sum(axis=1) for t in run.time]
    assert_allclose(np.transpose([run[f"x[{i + 1}]"] for i in range(size)]), exact, atol=5e-6)
