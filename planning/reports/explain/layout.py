"""The plain text that `explain` is set in: sections, sums and a line of bars."""

import json
import textwrap
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from planning.text.phrases import amount, roughly

WIDTH = 100
SHOWN_POINTS = 13
_BARS = "▁▂▃▄▅▆▇█"

Lines = Iterator[str]


def section(title: str, lines: Iterable[str]) -> list[str]:
    """The wrapped `lines` under their title; nothing if there are none."""
    wrap = textwrap.TextWrapper(WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 6).wrap
    body = [part for line in lines for part in wrap(line)]
    return ["", f"  {title}", *body] if body else []


def step(figure: str, meaning: str) -> str:
    return f"{figure:>12}  {meaning}"


def plus(change: float, meaning: str) -> str:
    return step(f"{'−' if change < 0 else '+'} {amount(abs(change))}", meaning)


def makes(total: float, meaning: str) -> str:
    return step(f"= {amount(total)}", meaning)


def history(histories: pd.DataFrame) -> Lines:
    """A bar for each point, `?` for one that was not observed, and the latest in figures."""
    for series in histories.itertuples():
        if not (points := json.loads(series.points)[-(WIDTH - 24) :]):
            continue
        days, values = np.array(points, float).T
        heights = np.maximum(values, 0) / (np.nanmax(values, initial=0) or 1) * (len(_BARS) - 1)
        bars = "".join("?" if np.isnan(each) else _BARS[int(np.ceil(each))] for each in heights)
        yield f"Since {series.first_on + pd.Timedelta(days=days[0]):%Y-%m-%d}: {bars}"
        latest = ("?" if np.isnan(value) else roughly(value) for value in values[-SHOWN_POINTS:])
        yield "Latest:   " + "  ".join(latest)


def candidates(scores: pd.DataFrame) -> Lines:
    for score in scores.sort_values(["measure", "score"]).itertuples():
        mark = ", used" if score.chosen is not pd.NA and score.chosen else ""
        yield step(f"{score.score:.4g}", f"{score.candidate} ({score.measure}{mark})")
