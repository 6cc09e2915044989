import re
import shutil

import numpy as np
import pytest
from lxml import html

from pyfmi_driver import (
    LifeData,
    Trajectory,
    life_statistics,
    optimise,
    plot_histogram,
    plot_survival,
    plot_weibull,
    report_folder,
    sensitivity,
    write_mat,
)
from pyfmi_driver.report.page import Card, DisplayTable, Page, Plot, Section, write_page
from pyfmi_driver.report.plots.histories import envelope
from pyfmi_driver.report.plots.style import new_figure
from pyfmi_driver.report.zoom import extreme_rows

NAMES = ["</script><script>document.title='ran'</script>", "=1+1", r"_$\broken{$"]
# Without these, Chromium calls its maker's servers as it starts.
OFFLINE = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND"),
]
HOUR = 3600.0


@pytest.fixture(scope="module")
def page(tmp_path_factory, folder_writer):
    """The worst run has a spike of two hours at 1000 h, which the whole plot cannot resolve."""
    random = np.random.default_rng(1)
    columns = {NAMES[0]: random.random(30), f"final.{NAMES[1]}": random.random(30)}
    columns |= {f"measure.{NAMES[0]}": random.random(30), f"fault.{NAMES[0]}": [0, np.nan] * 15}
    folder = folder_writer(
        tmp_path_factory.mktemp("page"),
        1e7 * random.weibull(2, 30),
        cause=NAMES * 10,
        columns=columns,
        sampled=NAMES[:1],
        errors={5: NAMES[0]},
        measures={NAMES[0]: {"kind": "mean", "variable": NAMES[2]}},
        faults={NAMES[0]: NAMES[1]},
        units={NAMES[0]: "K"},
        display_units={NAMES[0]: {"name": "degC", "factor": 1, "offset": -273.15}},
    )
    for name in ("extremes", "trajectories"):
        (folder / name).mkdir()
    hours = np.arange(4001.0)
    variables = {
        NAMES[0]: 343.15 + 20 * (hours == 1000),
        NAMES[1]: 1.0 * (hours > 1001),
        NAMES[2]: np.sin(hours),
    }
    run = Trajectory(time=HOUR * hours, variables=variables, parameters={"run": 7})
    write_mat(folder / "extremes" / "worst.mat", run)
    write_mat(folder / "trajectories" / "run_000000.mat", run)
    (folder / "trajectories" / "run_000001.mat").write_bytes(b"broken")
    (folder / "extremes" / "worst_events.csv").write_text("time,variable,before,after\n3600,'=1+1,0.0,1.0\n")
    curve = [f"{HOUR * hour},'=1+1,29,{hour},{hour - 1},{hour + 1},-5,{hour},9" for hour in range(5)]
    (folder / "curves.csv").write_text("\n".join(["time,variable,runs,mean,lower,upper,p05,p50,p95", *curve]))
    return report_folder(folder).report_path


@pytest.fixture
def tab():
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if chromium is None:
        pytest.skip("Chromium is not installed")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=OFFLINE)
        yield browser.new_page(viewport={"width": 1200, "height": 900}, offline=True)
        browser.close()


def test_a_reader_zooms_in_on_a_spike_in_chromium(page, tab):
    requests, complaints = [], []
    tab.on("request", lambda request: requests.append(request.url))
    tab.on("console", lambda message: complaints.append(message.text))
    tab.on("pageerror", lambda error: complaints.append(error))
    tab.goto(page.as_uri())
    plot, timeline = tab.locator(".zoom svg").all()

    def hours_on(figure):
        return [float(text) for text in figure.locator("text.time").all_text_contents()]

    def drag(first, last):
        plot.scroll_into_view_if_needed()
        ticks = hours_on(plot)
        boxes = [label.bounding_box() for label in plot.locator("text.time").all()]
        places = np.interp([first, last], ticks, [box["x"] + box["width"] / 2 for box in boxes])
        height = plot.bounding_box()["y"] + 100
        tab.mouse.move(places[0], height)
        tab.mouse.down()
        tab.mouse.move(places[1], height)
        tab.mouse.up()

    assert hours_on(plot) == list(range(0, 4001, 500))
    drag(890, 1110)
    drag(995.5, 1004.5)
    assert hours_on(plot) == hours_on(timeline) == list(range(996, 1005))
    corners = re.findall(r"([\d.]+) ([\d.]+)", plot.locator("path.worst").first.get_attribute("d"))
    peak, _ = min(corners, key=lambda corner: float(corner[1]))
    assert float(peak) == pytest.approx(float(plot.get_by_text("1000").get_attribute("x")), abs=0.1)
    assert {f"{NAMES[0]} (degC)", "70", "90"} <= set(plot.locator("text").all_text_contents())
    tab.get_by_role("button", name="Zoom out").first.click()
    assert hours_on(plot) == list(range(992, 1009, 2))
    tab.get_by_role("button", name="Show all").last.click()
    assert hours_on(plot)[-1] == 4000

    assert tab.title() == "Plant.Stack: lifetime report"
    assert set(NAMES) <= set(tab.locator("td").all_text_contents())
    assert tab.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert [url for url in requests if not url.startswith("data:")] == [page.as_uri()]
    assert complaints == []


def test_the_timeline_of_a_short_life_fills_its_plot(make_folder, tab):
    folder = make_folder([10 * HOUR, 4000 * HOUR])
    (folder / "extremes").mkdir()
    for which, number, life in (("worst", 0, 10), ("best", 1, 4000)):
        hours = np.linspace(0, life, 11)
        variables = {"wear": np.sqrt(hours), "down": 1.0 * (hours > 5)}
        run = Trajectory(time=HOUR * hours, variables=variables, parameters={"run": number})
        write_mat(folder / "extremes" / f"{which}.mat", run)
    tab.goto(report_folder(folder).report_path.as_uri())
    ends = [figure.locator("text.time").last.text_content() for figure in tab.locator(".zoom svg").all()]
    assert ends == ["4000", "10"]


def test_page_is_self_contained_and_has_every_section(page):
    document = html.parse(page).getroot()
    assert not document.xpath("//link | //*[@href] | //*[@src and not(starts-with(@src, 'data:'))]")
    assert len(document.xpath("//script[not(@type='application/json')]")) == 1
    assert document.xpath("//h2/text()") == [
        "Measures",
        "Life",
        "Which fault",
        "Curves over all runs",
        "Fitted distributions",
        "What drives the life",
        "Final values",
        "Trajectories",
        "The worst run",
        "Errors",
        "Provenance",
    ]
    text = document.text_content()
    assert "Worst: run 7: " in text and "is left out, since" not in text
    assert "run_000001.mat is not a result file" in text


def test_fits_that_are_all_poor_are_folded_away(make_folder):
    random = np.random.default_rng(1)
    analysis = report_folder(make_folder(HOUR * random.normal(random.choice([1000, 4000], 300), 30)))
    document = html.parse(analysis.report_path).getroot()
    assert document.xpath("//details[not(@open)][.//th='Distribution']/summary/text()") == [
        "Fitted distributions, all of them poor"
    ]
    assert "shape" not in analysis.text()


def test_thinning_keeps_single_spikes():
    values = np.zeros(150_000)
    values[[70_001, 90_003]] = 9, -4
    time, lows, highs = envelope(np.arange(150_000.0), values)
    assert (len(time) < 600, lows.min(), highs.max()) == (True, -4, 9)
    assert time[highs.argmax()] == pytest.approx(70_001, abs=300)
    assert {0, 70_001, 90_003, 149_999} <= set(extreme_rows(values, 100)) and len(
        extreme_rows(values, 100)
    ) < 103


def test_plots_show_the_data_in_the_unit_on_their_axes():
    hours = 1000 * (-np.log(1 - (np.arange(50) + 0.5) / 50)) ** (1 / 3)
    lives = life_statistics(LifeData(hours * 3600, unit="s"))
    survival, weibull, histogram = (
        plot(lives).axes[0] for plot in (plot_survival, plot_weibull, plot_histogram)
    )
    assert survival.get_xlabel() == weibull.get_xlabel() == "Time (h)"
    assert survival.lines[0].get_xdata()[-1] == pytest.approx(hours[-1])
    x, y = weibull.lines[0].get_data()
    assert y == pytest.approx(3 * np.log(x / 1000))
    assert sum(bar.get_height() for bar in histogram.patches) == 50


def test_another_command_gets_a_page_with_its_words_as_text(tmp_path):
    def draw():
        return new_figure()[0]

    plots = [Plot("indices", NAMES[0], draw), Plot("broken", "", lambda: 1 / 0)]
    section = Section(NAMES[0], cards=[Card(*NAMES)], plots=plots, tables=[DisplayTable(NAMES, [NAMES])])
    page = Page(title=NAMES[0], lead=NAMES[0], warnings=NAMES, sections=[section, Section("Empty")])
    document = html.parse(write_page(page, tmp_path / "new")).getroot()
    assert not document.xpath("//script")
    assert document.xpath("//h1/text() | //p[@class='lead']/text() | //h2/text()") == [NAMES[0]] * 3
    *ours, failure = document.xpath("//li/text()")
    assert ours == NAMES and "'broken' is left out" in failure
    assert [path.name for path in tmp_path.glob("new/figures/*")] == ["indices.png"]


@pytest.mark.parametrize(("method", "goal"), [(sensitivity, "of"), (optimise, "minimise")])
def test_a_methods_page_loads_in_chromium_with_names_as_text(method, goal, fmu_of, tab, tmp_path):
    study = {
        "model": {"fmu": fmu_of("parameter Real k = 1; output Real y = (k - 1)^2 + time;")},
        "simulation": {"stop_time": 1},
        "parameters": {"k": {"between": [0, 3]}},
        "measures": {NAMES[0]: {"mean": "y"}},
    }
    method(study, **{goal: NAMES[0]}, runs=32, out=tmp_path, workers=1, progress=False)
    tab.goto((tmp_path / "report.html").as_uri())
    assert tab.title().startswith("M") and NAMES[0] in tab.inner_text("body")
    assert "Provenance" in tab.locator("h2").all_text_contents()
    widths = tab.eval_on_selector_all("img", "images => images.map(image => image.naturalWidth)")
    assert widths and min(widths) > 500
