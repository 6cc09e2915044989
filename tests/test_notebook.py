"""Results carry the methods by which a notebook shows them."""

import io
import typing

import matplotlib.image
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import pyfmi_driver


def test_every_result_of_a_public_function_shows_as_a_table():
    public = [getattr(pyfmi_driver, name) for name in pyfmi_driver.__all__]
    returned = [each.__annotations__["return"] for each in public if not isinstance(each, type)]
    kinds = {kind for each in returned for kind in typing.get_args(each) or [each] if isinstance(kind, type)}
    ours = [kind for kind in kinds if kind.__module__.startswith("pyfmi_driver")]
    plain = {kind.__name__ for kind in ours if not hasattr(kind, "_repr_html_")}
    assert len(ours) > 15
    assert plain == {"BuiltFmu", "Check", "NoFit"}, "only these say all in one line"


def test_a_trajectory_shows_its_names_as_text():
    trajectory = pyfmi_driver.Trajectory(time=np.arange(500.0), variables={"<b>": np.full(500, 2.5)})
    page = trajectory._repr_html_()
    assert "&lt;b&gt;" in page and "499.0" in page and page.count("<tr") < 15


def test_the_lives_of_a_table_show_by_group(tmp_path):
    (path := tmp_path / "lives.csv").write_text(
        "time (s),status,batch\n5,failed,a\n7,censored,b\n9,failed,b\n"
    )
    lives = pyfmi_driver.lives_in_table(pyfmi_driver.read_table(path), group="batch")
    shown = lives.to_dataframe()[["group", "time", "failed"]]
    assert shown.to_numpy().tolist() == [["a", 5, True], ["b", 7, False], ["b", 9, True]]


def test_prediction_metrics_show_a_row_each():
    history = pd.DataFrame(
        {"time_hours": [0, 50], "lower": [90, 40], "median": [100, 50], "upper": [110, 60]}
    )
    page = pyfmi_driver.prediction_metrics(history, end_of_life_hours=100)._repr_html_()
    assert "<th>coverage</th><td>1.0</td>" in "".join(page.split())


def test_a_plot_draws_itself_without_pyplot():
    lives = pyfmi_driver.life_statistics(pyfmi_driver.LifeData([3.0, 5.0, 6.0, 8.0, 13.0]))
    figure = pyfmi_driver.plot_survival(lives)
    picture = matplotlib.image.imread(io.BytesIO(figure._repr_png_()))
    assert isinstance(figure, Figure) and picture.std() > 0.05
