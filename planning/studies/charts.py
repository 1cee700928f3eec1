"""Draw a finding's charts."""

import base64
import io
import textwrap
import warnings
from typing import NamedTuple, cast

import numpy as np
import pandas as pd
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from planning.studies.finding import Chart, Finding, is_share
from planning.text.phrases import amount, percent

_COLOURS = ["#17663f", "#d98a1f", "#2f6fb0", "#b3261e", "#7a5aa6", "#626c66", "#2aa5a0", "#c05c9a"]
_MARKERS = "osD^vPX"
_INK = "#1c2420"
_STYLE = {
    "axes.axisbelow": True,
    "axes.edgecolor": "#9aa8a0",
    "axes.spines.right": False,
    "axes.spines.top": False,
    "font.size": 9,
    "grid.color": "#e4e3dc",
    "svg.fonttype": "none",
    "svg.hashsalt": "planning",
    "text.parse_math": False,  # a category may well hold a dollar sign
    "xtick.major.size": 0,
    "ytick.major.size": 0,
}
# Inches. So narrow a figure is still legible on a phone.
_WIDTH, _HEIGHT, _NAME_HEIGHT, _MARGINS = 5.0, 3.2, 0.2, 0.8
_MOST_NAMES, _MOST_MARKERS, _NAME_LETTERS, _LEGEND_LETTERS = 40, 30, 26, 62


class Series(NamedTuple):
    label: str
    rows: pd.DataFrame
    colour: str
    marker: str


def images(finding: Finding) -> list[tuple[Chart, str]]:
    """Each chart that has something to show, with a `data:` address.

    A series keeps its colour from chart to chart. In an image, no label can become markup.
    """
    drawn: list[tuple[Chart, str]] = []
    places: dict[str | None, dict[str, int]] = {}
    for chart in finding.charts:
        table = finding.tables[chart.table].dropna(subset=[chart.x, chart.y])
        if table.empty:
            continue
        known, series = places.setdefault(chart.by, {}), []
        for label, rows in table.groupby(chart.by, sort=False) if chart.by else [("", table)]:
            place = known.setdefault(str(label), len(known))
            look = _COLOURS[place % len(_COLOURS)], _MARKERS[place % len(_MARKERS)]
            series.append(Series(str(label), rows, *look))
        drawn.append((chart, _image(chart, table, series)))
    return drawn


def _image(chart: Chart, table: pd.DataFrame, series: list[Series]) -> str:
    svg = io.BytesIO()
    # The browser draws the text, so a glyph that Matplotlib's own font lacks is no loss.
    with rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure((_WIDTH, _HEIGHT), layout="constrained")
        axes = figure.subplots()
        (_by_name if chart.kind in ("bar", "dot") else _points)(axes, chart, table, series)
        if chart.by and series:
            columns = _LEGEND_LETTERS // (max(len(each.label) for each in series) + 4)
            spacing = {"columnspacing": 1.0, "handlelength": 1.2, "handletextpad": 0.4}
            figure.legend(loc="outside upper left", ncols=max(columns, 1), frameon=False, **spacing)
        figure.savefig(svg, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Type"]))
    return "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()


def _points(axes: Axes, chart: Chart, table: pd.DataFrame, series: list[Series]) -> None:
    line = "-" if chart.kind == "line" else ""
    for label, rows, colour, marker in series:
        axes.plot(
            rows[chart.x],
            rows[chart.y],
            color=colour,
            label=label,
            linestyle=line,
            marker="" if line and len(rows) > _MOST_MARKERS else marker,
            markersize=7 if len(rows) == 1 else 4,
        )
    _scale(axes.xaxis, table[chart.x])
    _scale(axes.yaxis, table[chart.y])


def _by_name(axes: Axes, chart: Chart, table: pd.DataFrame, series: list[Series]) -> None:
    """Lying down, so that long names can be read. Unlike bars, dots need no axis from zero."""
    names = list(table[chart.x].unique()[:_MOST_NAMES])
    bounds = [name for name in (f"{chart.y}_low", f"{chart.y}_high") if name in table]
    thickness = (0.8 if chart.kind == "bar" else 0.6) / max(len(series), 1)
    for place, (label, rows, colour, marker) in enumerate(series):
        means = rows.groupby(chart.x)[[chart.y, *bounds]].mean().reindex(names).astype(float)
        middles = np.arange(len(names)) + thickness * (place - (len(series) - 1) / 2)
        if chart.kind == "bar":
            axes.barh(middles, means[chart.y], thickness, color=colour, label=label)
        else:
            axes.plot(means[chart.y], middles, marker, color=colour, label=label, markersize=5)
        if len(bounds) == 2:
            ink = _INK if chart.kind == "bar" else colour
            axes.hlines(middles, means[bounds[0]], means[bounds[1]], ink, linewidth=1)
    if table[chart.y].min() <= 0 <= table[chart.y].max():
        axes.axvline(0, color=_INK, linewidth=0.8, zorder=1)
    for row in range(0, len(names) if chart.kind == "dot" else 0, 2):
        axes.axhspan(row - 0.5, row + 0.5, color="#f6f5f1", zorder=0)
    axes.set_yticks(range(len(names)), [textwrap.fill(str(name), _NAME_LETTERS) for name in names])
    axes.set_ylim(len(names) - 0.5, -0.5)
    _scale(axes.xaxis, table[chart.y])
    rows_high = len(names) * max(len(series) / 2.5, 1)
    cast(Figure, axes.figure).set_figheight(max(_HEIGHT, _MARGINS + _NAME_HEIGHT * rows_high))


def _scale(axis: Axis, column: pd.Series) -> None:
    axis.set_label_text(str(column.name).replace("_", " "))
    axis.grid()
    if pd.api.types.is_numeric_dtype(column):
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        if (share := is_share(column)) or column.abs().max() >= 1000:
            written = percent if share else amount
            axis.set_major_formatter(FuncFormatter(lambda value, _: written(value)))
