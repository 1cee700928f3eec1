"""The backtest's comparisons as a plain answer, tables and charts."""

from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from planning.studies.backtest.summary import STRATEGIES, Comparison, per_subject, summarise
from planning.studies.finding import Chart, Finding
from planning.tables.backtests import BACKTESTS
from planning.tables.frames import Frames, conform
from planning.text.phrases import counted, percent, roughly

_DESIGN = (
    "`planned` is what the plans would have done, `actual` what the company did, and `simple_rule` "
    "a plain min/max or fixed-reserve rule. Each plan was made by the nightly code, from what was "
    "known that morning and from its own simulated stock, orders and visits. Tables with no "
    "dates, such as items, are today's.",
    "Intervals are 95%, from resampling the items or sites. Figures at equal service are read "
    "off the plans' trade-off curve, between the service targets that were replayed.",
)
_OTHERS = {
    "actual": ("the company", "saving_on_actual"),
    "simple_rule": ("a plain rule", "saving_on_rule"),
}


class _Words(NamedTuple):
    """How one half is spoken of. `outlay` is the measure that service is bought with."""

    subject: str
    outlay: str
    effort: str
    noun: str
    less: str
    classes: str


_WORDS = {
    "purchasing": _Words("item", "stock_value", "held stock worth {}", "stock", "less", "class"),
    "tanks": _Words("site", "visits", "made {} visits", "visits", "fewer", "basis"),
}


def verdict(comparisons: list[Comparison], obstacles: list[str], start: date, end: date) -> Finding:
    """`obstacles` say why a half could not be replayed."""
    question = f"What would following the plans from {start} to {end} have done?"
    if not comparisons:
        return Finding(question, " ".join(["The data cannot say.", *obstacles]))
    summaries = [summarise(comparison) for comparison in comparisons]
    tables: Frames = {}
    charts, answers = [], []
    for comparison, summary in zip(comparisons, summaries, strict=True):
        part, words = comparison.part, _WORDS[comparison.part]
        tables |= {
            part: _by_segment(summary, "all").drop(columns="segment"),
            f"{part}_savings": _savings(summary),
            f"{part}_trade_off": comparison.curve,
            f"{part}_by_class": _by_segment(summary, "class"),
            f"{part}_by_category": _by_segment(summary, "category"),
            f"{words.subject}s": per_subject(comparison),
        }
        charts += _charts(comparison)
        answers.append(_answer(summary, comparison))
    summary = pd.concat(summaries, ignore_index=True).assign(starts_on=start, ends_on=end)
    tables["summary"] = conform(BACKTESTS, summary)
    notes = [*_DESIGN, *(note for comparison in comparisons for note in comparison.notes)]
    return Finding(question, "\n\n".join([*answers, *obstacles]), None, notes, tables, charts)


def equal_service(curve: pd.DataFrame, promise: str, outlay: str, service: float) -> float:
    """The plans' least outlay for `service`, interpolated on the curve; NaN beyond its ends."""
    points = curve[curve["strategy"] == "planned"].sort_values([outlay, promise])
    points = points[points[promise] > points[promise].cummax().shift(fill_value=-1.0)]
    if len(points) < 2:
        return np.nan
    return float(np.interp(service, points[promise], points[outlay], np.nan, np.nan))


def _charts(comparison: Comparison) -> list[Chart]:
    part, words, shown = comparison.part, _WORDS[comparison.part], (comparison.promise, "strategy")
    title = f"Service of {words.subject}s"
    return [
        Chart(f"{title} against {words.noun}", "line", f"{part}_trade_off", words.outlay, *shown),
        Chart(f"{title} by {words.classes}", "dot", f"{part}_by_class", "segment", *shown),
        Chart(f"{title} by category", "dot", f"{part}_by_category", "segment", *shown),
    ]


def _by_segment(summary: pd.DataFrame, by: str) -> pd.DataFrame:
    """A row per segment and strategy, and a column per measure. The promise has a row too."""
    rows = summary[summary["segment_by"] == by]
    strategies = [name for name in (*STRATEGIES, "promised") if name in rows]
    keys = ["segment", "subjects", "strategy"]
    long = rows.melt([*keys[:2], "measure"], strategies, "strategy")
    wide = long.pivot_table("value", keys, "measure", sort=False)
    wide = wide.reindex(columns=summary["measure"].unique()).rename_axis(columns=None).reset_index()
    return wide.sort_values(["subjects", "segment"], ascending=[False, True], ignore_index=True)


def _savings(summary: pd.DataFrame) -> pd.DataFrame:
    overall, ends = summary[summary["segment_by"] == "all"], ("", "_low", "_high")
    savings = [
        overall[["measure"]].assign(
            against=other, **{f"saving{end}": overall.get(name + end, np.nan) for end in ends}
        )
        for other, (_, name) in _OTHERS.items()
    ]
    return pd.concat(savings).dropna(subset="saving").reset_index(drop=True)


def _answer(summary: pd.DataFrame, comparison: Comparison) -> str:
    words, promise = _WORDS[comparison.part], comparison.promise
    overall = summary[summary["segment_by"] == "all"].set_index("measure")
    service, outlay = overall.loc[promise], overall.loc[words.outlay]
    distinct, rows = comparison.subjects[f"{words.subject}_id"].nunique(), len(comparison.subjects)
    subjects = counted(distinct, words.subject)
    subjects += f" ({rows:,}, counting each location)" if rows > distinct else ""
    sentences = [
        f"For {subjects}, the plans {words.effort.format(roughly(outlay['planned']))} and gave "
        f"{_service(service['planned'], promise)}, against {percent(service['promised'])} promised."
    ]
    for strategy, (other, name) in _OTHERS.items():
        if np.isnan(outlay.get(name, np.nan)):
            continue
        low, high = -outlay[f"{name}_high"], -outlay[f"{name}_low"]
        interval = "" if np.isnan(low) else f" ({low:+z.0%} to {high:+z.0%})"
        theirs = service.get(strategy, np.nan)
        sentence = (
            f"Beside {other} ({_service(theirs, promise)}) they took "
            f"{_change(outlay[name], words)} {words.noun}{interval}"
        )
        if np.isfinite(equal := equal_service(comparison.curve, promise, words.outlay, theirs)):
            change = _change(1 - equal / outlay[strategy], words)
            sentence += f", and at equal service would take {change}"
        sentences.append(f"{sentence}.")
    if "hours" in overall.index:
        sentences.append(_driving(overall))
    if comparison.part == "purchasing":
        sentences.append(_in_money(overall))
    return " ".join(sentences)


def _in_money(overall: pd.DataFrame) -> str:
    """Stock, orders, their cost and the lines served: the plans' beside the company's own."""

    def figures(strategy: str) -> str:
        of = overall[strategy]
        served = of["line_fill_rate"]
        return (
            f"stock worth {roughly(of['stock_value'])} and {of['orders']:,.0f} order lines "
            f"cost {roughly(of['yearly_cost'])} a year"
            + ("" if np.isnan(served) else f", and served {percent(served)} of lines whole")
        )

    theirs = f"; the company's {figures('actual')}" if "actual" in overall else ""
    return f"The plans' {figures('planned')}{theirs}."


def _driving(overall: pd.DataFrame) -> str:
    planned, actual, rule = (
        f"{roughly(overall[strategy]['hours'])} hours and {roughly(overall[strategy]['km'])} km"
        for strategy in STRATEGIES
    )
    return f"Their trucks took {planned}, against the company's {actual}, and the rule's {rule}."


def _service(share: float, measure: str) -> str:
    return f"{'unknown' if np.isnan(share) else percent(share)} {measure.replace('_', ' ')}"


def _change(saving: float, words: _Words) -> str:
    return f"{abs(saving):.0%} {words.less if saving >= 0 else 'more'}"
