"""What a chart draws, and what its picture says."""

import itertools
from types import SimpleNamespace
from typing import get_args

import numpy as np
import pytest
from lxml import etree
from matplotlib.figure import Figure
from matplotlib.text import Text

from quantsheet.addin.report import drawing
from quantsheet.addin.report.document import Figures
from quantsheet.addin.report.marking import name_points
from quantsheet.templates.kit import PERCENT, Chart, Series
from quantsheet.templates.kit.chart_blocks import ChartKind, Look
from support.reports import figure

FUNDS = [["Fund", "In", "Out", "Unused"], ["$a$ and $b$", 3, -1, ""], ["Żubr\x07", 5, 2, ""], ["Ωμέγα", 4, 1, ""]]


def words(drawn):
    [svg] = drawing.pictures(Figures([drawn]), "svg")
    return [text.text for text in etree.fromstring(svg).iter("{*}text")]


@pytest.mark.parametrize(("kind", "look"), list(zip(get_args(ChartKind), itertools.cycle(get_args(Look)[:4]))))
def test_every_kind_names_its_categories_and_only_the_series_it_has(kind, look):
    chart = Chart("T", kind, ["out_x[In]", "out_x[Out]", "out_x[Unused]", "out_off[Other]"], "Fund", "Flow", look=look)
    found = set(words(figure(chart, FUNDS)))
    assert {"$a$ and $b$", "Żubr", "Ωμέγα", "In", "Out"} <= found and not {"Unused", "Other"} & found


def test_a_hidden_series_lifts_and_has_no_key():
    chart = Chart("T", "stacked_column", [Series("out_x[In]", look="hidden"), "out_x[Out]"], "Fund", "Flow")
    picture = drawing._draw(figure(chart, FUNDS).plot, 480, 200)
    assert [bar.get_y() for bar in picture.axes[0].containers[1]] == [0, 5, 4] and not picture.legends


def test_a_lone_column_does_not_fill_its_figure():
    [axes] = drawing._draw(figure(Chart("T", "column", ["out_x[In]"], "", ""), FUNDS[:2]).plot, 480, 200).axes
    assert axes.patches[0].get_width() < np.ptp(axes.get_xlim()) / 4


def test_a_chart_with_nothing_to_draw_is_left_out():
    assert figure(Chart("T", "line", ["out_x[Unused]", "out_off[Other]"], "", ""), FUNDS) is None


def test_dates_are_an_axis_of_time():
    rows = [["Date", "Return"], *([43831 + day, day / 10_000] for day in range(1500))]  # from 1 January 2020
    found = words(figure(Chart("T", "line", "out_x", "Date", "Return"), rows, formats={"Return": PERCENT}))
    assert {"2020", "2021", "2024", "10%"} <= set(found)


def test_many_bars_show_the_top_and_the_bottom():
    scores = np.random.default_rng(0).permutation(380).tolist()
    drawn = figure(Chart("T", "column", "out_x", "", ""), [["Object", "Score"], *([f"Unit {n}", n] for n in scores)])
    assert drawn.plot.x.labels == [
        f"Unit {n}" if n != "…" else n for n in [*range(379, 367, -1), "…", *range(11, -1, -1)]
    ]
    assert drawn.plot.traces[0].y[0] == 379 and "of 380" in drawn.notes[0] and "Unit 379" in words(drawn)


def test_many_lines_name_those_that_end_highest_and_lowest():
    rows = [["Year", *(f"s{n}" for n in range(40))], [2023, *[0] * 40], [2024, *range(40)]]
    traces = figure(Chart("T", "line", "out_x", "", ""), rows).plot.traces
    assert len(traces) == 40 and [each.name for each in traces if not each.faint] == "s39 s38 s37 s2 s1 s0".split()


def test_the_names_of_points_do_not_overlap():
    points = np.random.default_rng(1).normal(size=(40, 2)).tolist()
    rows = [["Fund", "x", "y"], *([f"Fund number {n}", *point] for n, point in enumerate(points))]
    chart = Chart("T", "scatter", [Series("out_x[y]", "out_x[x]", labels="out_x[Fund]")], "x", "y")
    with drawing.matplotlib.style.context(drawing._STYLE | {"font.family": drawing.FONT}):
        picture = drawing._draw(figure(chart, rows).plot, 480, 250)
        picture.draw_without_rendering()
        names = picture.axes[0].texts
        boxes = [Text.get_window_extent(name).padded(-0.5) for name in names]  # without their leader lines
    assert len(boxes) > 30 and not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


def test_a_name_keeps_away_from_a_point_that_is_not_its_own():
    """To the right, "Long name" would lie just under the other point."""
    axes = Figure(dpi=72).add_subplot()
    x, y = axes.transData.inverted().transform([[200, 120], [220, 126.5]]).T
    name_points(axes, [SimpleNamespace(x=x, y=y, labels=["Long name", "B"], labels_at="right")])
    assert [name.xyann[0] < 0 for name in axes.texts if name.get_text() == "Long name"] == [True]


def test_two_lines_of_a_band_become_one_shaded_area():
    edges = [Series(f"out_x[{heading}]", look="dashed", band="Range") for heading in ("In", "Out")]
    drawn = figure(Chart("T", "line", [*edges, "out_x[In]"], "Fund", "Flow"), FUNDS)
    [axes] = drawing._draw(drawn.plot, 480, 200).axes
    assert set(axes.collections[0].get_paths()[0].vertices[:, 1]) == {3, 5, 4, -1, 2, 1} and len(axes.lines) == 1
    assert "Range" in words(drawn) and "Out" not in words(drawn)
