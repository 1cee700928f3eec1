"""Draw a finding's charts."""

import base64
import io
import warnings

import numpy as np
import pandas as pd
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from planning.studies.finding import Chart

_COLOURS = ["#17663f", "#d98a1f", "#2f6fb0", "#b3261e", "#7a5aa6", "#626c66", "#2aa5a0", "#c05c9a"]
_STYLE = {
    "axes.prop_cycle": cycler(linestyle=["-", "--", ":"]) * cycler(color=_COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.axisbelow": True,
    "font.size": 9,
    "grid.color": "#e4e3dc",
    "svg.fonttype": "none",
    "svg.hashsalt": "planning",
    "text.parse_math": False,  # a category may well hold a dollar sign
}
_WIDTH, _HEIGHT, _BAR_HEIGHT = 6.4, 3.6, 0.2  # inches
_MOST_BARS, _MOST_MARKERS = 40, 30

Series = list[tuple[str, pd.DataFrame]]


def as_image(chart: Chart, table: pd.DataFrame) -> str:
    """The chart as a `data:` address. In an image, no label can become markup in the page."""
    table = table.dropna(subset=[chart.x, chart.y])
    groups = table.groupby(chart.by, sort=False) if chart.by else [("", table)]
    series = [(str(label), rows) for label, rows in groups]
    svg = io.BytesIO()
    # The browser draws the text, so a glyph that Matplotlib's own font lacks is no loss.
    with rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure((_WIDTH, _HEIGHT), layout="constrained")
        axes = figure.subplots()
        (_bars if chart.kind == "bar" else _points)(axes, chart, series)
        if chart.by and series:
            figure.legend(loc="outside right upper", frameon=False)
        figure.savefig(svg, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Type"]))
    return "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()


def _points(axes: Axes, chart: Chart, series: Series) -> None:
    for label, rows in series:
        if chart.kind == "scatter":
            axes.plot(rows[chart.x], rows[chart.y], "o", label=label, linestyle="", alpha=0.8)
        else:
            marker = "o" if len(rows) <= _MOST_MARKERS else ""
            axes.plot(rows[chart.x], rows[chart.y], marker=marker, markersize=4, label=label)
    axes.set(xlabel=_words(chart.x), ylabel=_words(chart.y))
    axes.grid()


def _bars(axes: Axes, chart: Chart, series: Series) -> None:
    """Lying down, so that long names can be read."""
    names = list(dict.fromkeys(name for _, rows in series for name in rows[chart.x]))[:_MOST_BARS]
    thickness = 0.8 / max(len(series), 1)
    for place, (label, rows) in enumerate(series):
        lengths = rows.groupby(chart.x)[chart.y].mean().reindex(names).astype(float)
        middles = np.arange(len(names)) - 0.4 + thickness * (place + 0.5)
        axes.barh(middles, lengths, thickness, label=label)
    axes.set_yticks(range(len(names)), [str(name) for name in names])
    axes.set(xlabel=_words(chart.y))
    axes.invert_yaxis()
    axes.grid(axis="x")
    rows_high = len(names) * max(len(series) / 2, 1)
    axes.figure.set_figheight(max(_HEIGHT, _BAR_HEIGHT * rows_high))


def _words(column: str) -> str:
    return column.replace("_", " ")
