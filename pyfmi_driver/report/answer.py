"""The answer to what a study asked, in a few sentences."""

from pyfmi_driver.lifetime.analysis.contents import Analysis, Population
from pyfmi_driver.lifetime.best_point import Extreme, SweepExtremes
from pyfmi_driver.lifetime.faults import FaultStatistics
from pyfmi_driver.lifetime.statistics import LifeStatistics
from pyfmi_driver.report.quantities import Quantity, measures_of, outputs_of, ranked_quantities
from pyfmi_driver.report.time_scale import TimeScale, time_scale_of
from pyfmi_driver.report.words import census, first_few

_MOST_QUANTITIES = 4
_FINDINGS = {
    "longer": "lives longer",
    "shorter": "lives shorter",
    "curves differ": "has another survival curve",
}


def answer(analysis: Analysis) -> str:
    if not analysis.totals()["n"]:
        sentences = []
    elif analysis.extremes:
        sentences = best_points(analysis)[:1]
    elif len(analysis.populations) > 1:
        sentences = _on_groups(analysis)
    else:
        sentences = _on_one_population(analysis, analysis.populations[0])
    return " ".join(sentences) or f"{census(analysis)}."


def best_points(analysis: Analysis) -> list[str]:
    """For each quantity of a sweep."""
    ranked = ranked_quantities(analysis)
    return [_on_extremes(analysis, quantity, analysis.extremes[key]) for key, quantity in ranked.items()]


def _on_extremes(analysis: Analysis, quantity: Quantity, extremes: SweepExtremes) -> str:
    def place(extreme: Extreme) -> str:
        return f"{analysis.populations[extreme.point].label}, with {quantity.text(quantity.means[extreme.point])}"

    def rivals(extreme: Extreme) -> str:
        return first_few([analysis.populations[point].label for point in extreme.rivals], 3, "; ")

    others = sum(mean is not None for mean in quantity.means) - 1
    if extremes.better:
        best = extremes.lowest if extremes.better == "lowest" else extremes.highest
        sentences = [f"The best point for {quantity.name} is {place(best)}."]
        if best.rivals:
            sentences.append(f"The runs cannot distinguish it from {rivals(best)}.")
        elif analysis.populations[best.point].n > 1:
            sentences.append("It is clearly better than the others.")
        if _is_at_an_edge(analysis, best.point):
            sentences.append("It lies at the edge of the sweep.")
        return " ".join(sentences)
    text = f"The lowest {quantity.name} is at {place(extremes.lowest)}, and the highest at {place(extremes.highest)}."
    if len(extremes.lowest.rivals) == len(extremes.highest.rivals) == others:
        return f"{text} The runs cannot distinguish either from the other points."
    for word, extreme in (("lowest", extremes.lowest), ("highest", extremes.highest)):
        if extreme.rivals:
            text += f" The runs cannot distinguish the {word} from {rivals(extreme)}."
    return text


def _is_at_an_edge(analysis: Analysis, point: int) -> bool:
    for name, own in analysis.populations[point].settings.items():
        values = {each.settings[name] for each in analysis.populations}
        are_numbers = not any(isinstance(value, str) for value in values)
        if are_numbers and len(values) > 2 and own in (min(values), max(values)):
            return True
    return False


def _on_groups(analysis: Analysis) -> list[str]:
    compared = [(each.label, each.comparison) for each in analysis.populations if each.comparison]
    if not compared:
        return []
    findings = [(label, found.finding(analysis.confidence)) for label, found in compared]
    clear = [f"{label} {_FINDINGS[finding]}" for label, finding in findings if finding in _FINDINGS]
    first = analysis.populations[0].label
    if not clear:
        return [f"No other group differs clearly in life from {first}."]
    return [f"Against {first}, {first_few(clear, 3, '; ')}."]


def _on_one_population(analysis: Analysis, population: Population) -> list[str]:
    scale = time_scale_of(analysis)
    quantities = measures_of(analysis)
    if not quantities and not population.lives:
        quantities = outputs_of(analysis)
    sums = [name for name, info in analysis.measures.items() if info.kind == "sum"]
    if len(quantities) > _MOST_QUANTITIES:
        # A sum such as a cost is what the other measures are for, and is usually listed last.
        quantities.sort(key=lambda each: each.name not in sums)
    figures = [f"{each.name} is {each.text(each.means[0])}" for each in quantities if each.means[0]]
    sentences = []
    if figures:
        opening = "On average" if population.n > 1 else "In the one run"
        sentences.append(f"{opening}, {'; '.join(figures[:_MOST_QUANTITIES])}.")
    if population.lives:
        sentences += _on_lives(population.lives, scale)
    if population.faults:
        sentences += _on_faults(population.faults, scale)
    return sentences


def _on_lives(lives: LifeStatistics, scale: TimeScale) -> list[str]:
    sentences = []
    # Where few have failed, a mean up to the last time is little more than that time.
    if lives.mean.value is not None and 2 * lives.data.failures > lives.data.n:
        up_to = "" if lives.mean_up_to is None else f" up to {scale.text(lives.mean_up_to)}"
        sentences.append(f"The mean life{up_to} is {scale.estimate_text(lives.mean)}.")
    for time, reliability in list(lives.reliability.items())[:2]:
        if reliability.value is not None:
            sentences.append(f"After {scale.text(time)}, {reliability.scaled(100).text('%')} still work.")
    b10 = lives.quantiles[0.1]
    if b10.value is not None and lives.data.n >= 10:
        sentences.append(f"One in ten has failed by {scale.estimate_text(b10)}.")
    causes = lives.data.failures_by_cause()
    if len(causes) > 1:
        cause, count = next(iter(causes.items()))
        sentences.append(f"The commonest cause is {cause}, with {count} of {lives.data.failures} failures.")
    return sentences


def _on_faults(faults: FaultStatistics, scale: TimeScale) -> list[str]:
    costs = [
        (each.name, each.cost) for each in faults.faults if each.cost and each.cost.estimate.value is not None
    ]
    if not costs:
        return []
    clear = [(name, cost) for name, cost in costs if (cost.estimate.lower or 0) > 0]
    if not clear:
        return ["No fault is shown to shorten the life."]
    name, cost = clear[0]
    lost = scale.estimate_text(cost.estimate)
    within = "" if cost.up_to is None else f" within the first {scale.text(cost.up_to, 4)}"
    sentences = [f"Of the faults, {name} costs the most life: {lost}{within}."]
    rivals = [other for other, its in clear[1:] if (its.estimate.upper or 0) >= (cost.estimate.lower or 0)]
    if rivals:
        sentences.append(f"Within sampling error, {first_few(rivals, 3)} may cost as much.")
    return sentences
