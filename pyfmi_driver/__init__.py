"""Lifetime statistics from Modelica models and FMUs, by Monte Carlo simulation."""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

# Names load on first use, so that the command line and worker processes start quickly.
_HOMES = {
    "Analysis": "report",
    "BuildError": "errors",
    "BuiltFmu": "compiler.building",
    "Comparison": "case_studies.comparison",
    "EndOfLife": "end_of_life",
    "Ensemble": "ensemble.running",
    "FmuInfo": "fmi.description",
    "GammaProcess": "prognostics.gamma_model",
    "HealthFilter": "prognostics.health_filter",
    "InputError": "errors",
    "KaplanMeier": "lifetime.kaplan_meier",
    "LifeData": "lifetime.life_data",
    "MarkovModel": "markov.model",
    "MarkovSolution": "markov.solution",
    "Noise": "prognostics.noise",
    "PolarizationCurve": "prognostics.polarization",
    "PyfmiDriverError": "errors",
    "Replay": "case_studies.comparison",
    "Simulation": "engine.simulation",
    "SimulationError": "errors",
    "Study": "ensemble.study",
    "Trajectory": "results.trajectory",
    "Turnbull": "lifetime.turnbull",
    "analyse_folder": "report",
    "analyse_results": "report",
    "analyse_table": "report",
    "build": "compiler.building",
    "compare_lives": "lifetime.comparison",
    "compare_strategies": "prognostics.replacement",
    "cumulative_incidence": "lifetime.incidence",
    "diagnose": "doctor",
    "extract_csv": "results.extraction",
    "first_end_of_life": "results.crossings",
    "fit_distribution": "lifetime.fits",
    "fit_gamma_process": "prognostics.gamma_fit",
    "fit_polarization": "prognostics.polarization",
    "fit_polarization_table": "prognostics.measurements",
    "fit_stack": "case_studies.stack_fit",
    "gamma_life": "prognostics.gamma_life",
    "hazard_rate": "lifetime.hazard",
    "init": "case_studies.starters",
    "inspect": "fmi.description",
    "library_path": "bundled",
    "life_drivers": "lifetime.drivers",
    "life_statistics": "lifetime.statistics",
    "list_variables": "results.extraction",
    "lives_in_table": "lifetime.life_table",
    "log_rank_test": "lifetime.log_rank",
    "plot_allocation": "prognostics.plots",
    "plot_drift": "prognostics.plots",
    "plot_gamma_fit": "prognostics.plots",
    "plot_gamma_life": "prognostics.plots",
    "plot_hazard": "report.plots.lives",
    "plot_health": "prognostics.plots",
    "plot_histogram": "report.plots.lives",
    "plot_incidence": "report.plots.lives",
    "plot_markov_reliability": "markov.outputs",
    "plot_markov_states": "markov.outputs",
    "plot_polarization": "prognostics.plots",
    "plot_remaining_life": "prognostics.plots",
    "plot_strategies": "prognostics.plots",
    "plot_survival": "report.plots.lives",
    "plot_trajectories": "report.plots.histories",
    "plot_weibull": "report.plots.lives",
    "polarization_drift": "prognostics.drift",
    "predict_life": "prognostics.prediction",
    "prediction_metrics": "prognostics.metrics",
    "read_ageing_record": "prognostics.measurements",
    "read_inspections": "prognostics.inspections",
    "read_load_profile": "prognostics.gamma_life",
    "read_result": "results.reader",
    "read_table": "results.tables",
    "replay": "case_studies.replaying",
    "report_folder": "report",
    "run": "ensemble.running",
    "simulate": "engine.simulation",
    "solve_markov": "markov.solution",
    "split_load": "prognostics.load_split",
    "tune_speed_noise": "prognostics.prediction",
    "write_markov": "markov.outputs",
    "write_mat": "results.mat_writer",
    "write_report": "report",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
