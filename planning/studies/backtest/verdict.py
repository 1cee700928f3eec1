"""The backtest's comparisons as a plain answer, tables and charts."""

from datetime import date

import numpy as np
import pandas as pd

from planning.phrases import percent, roughly
from planning.studies.backtest.summary import Comparison, per_subject, summarise
from planning.studies.finding import Chart, Finding
from planning.tables.backtests import BACKTESTS
from planning.tables.frames import conform

_DESIGN = (
    "Each plan was made by the nightly code, from what was known that morning and from its own "
    "simulated stock, orders and visits. Tables with no dates, such as items, are today's. "
    "Nothing is expedited. Intervals are 95%, from resampling the items or sites."
)
_OTHERS = {"actual": "the company", "simple_rule": "the plain rule"}
_SAVINGS = {"actual": "saving_on_actual", "simple_rule": "saving_on_rule"}
_WORDS = {
    "purchasing": ("items", "stock_value", "held stock worth {} on average", "stock"),
    "tanks": ("sites", "visits", "made {} visits", "visits"),
}


def verdict(comparisons: list[Comparison], obstacles: list[str], start: date, end: date) -> Finding:
    """`obstacles` say why a half could not be replayed."""
    question = f"What would following the plans from {start} to {end} have done?"
    if not comparisons:
        return Finding(question, " ".join(["The data cannot answer.", *obstacles]))
    summaries = [summarise(comparison) for comparison in comparisons]
    summary = pd.concat(summaries, ignore_index=True).assign(starts_on=start, ends_on=end)
    tables, charts = {"summary": conform(BACKTESTS, summary)}, []
    for comparison in comparisons:
        part, promise = comparison.part, comparison.promise
        subjects, spent, _, noun = _WORDS[part]
        tables[f"{part}_trade_off"] = comparison.curve
        tables[f"{part}_by_class"] = _by_class(tables["summary"], comparison)
        tables[subjects] = per_subject(comparison)
        charts += [
            Chart(
                f"Service against {noun}", "line", f"{part}_trade_off", spent, promise, "strategy"
            ),
            Chart(
                f"Service of {subjects}", "bar", f"{part}_by_class", "segment", promise, "strategy"
            ),
        ]
    answers = [_answer(tables["summary"], comparison) for comparison in comparisons]
    notes = [_DESIGN, *(note for comparison in comparisons for note in comparison.notes)]
    return Finding(question, " ".join([*answers, *obstacles]), None, notes, tables, charts)


def _by_class(summary: pd.DataFrame, comparison: Comparison) -> pd.DataFrame:
    rows = summary[
        (summary["part"] == comparison.part)
        & (summary["segment_by"] != "category")
        & (summary["measure"] == comparison.promise)
    ]
    strategies = ["promised", "planned", "actual", "simple_rule"]
    return rows.melt("segment", strategies, "strategy", comparison.promise).dropna()


def _answer(summary: pd.DataFrame, comparison: Comparison) -> str:
    subjects, spent, effort, noun = _WORDS[comparison.part]
    overall = summary[(summary["part"] == comparison.part) & (summary["segment_by"] == "all")]
    service, outlay = (
        overall.set_index("measure").loc[name] for name in (comparison.promise, spent)
    )
    did, measure = effort.format(roughly(outlay["planned"])), comparison.promise.replace("_", " ")
    sentences = [
        f"For {len(comparison.subjects):,} {subjects}, the plans {did} and gave "
        f"{_share(service['planned'])} {measure}, against {percent(service['promised'])} promised."
    ]
    for strategy, other in _OTHERS.items():
        if np.isfinite(outlay[_SAVINGS[strategy]]):
            change = _change(outlay, _SAVINGS[strategy])
            sentences.append(
                f"Beside {other} (service {_share(service[strategy])}), {noun}: {change}."
            )
    return " ".join(sentences)


def _share(share: float) -> str:
    return "unknown" if np.isnan(share) else percent(share)


def _change(row: pd.Series, name: str) -> str:
    """Such as `−12% (from −15% to −9%)`."""
    low, high = -row[f"{name}_high"], -row[f"{name}_low"]
    return f"{-row[name]:+.0%}" + ("" if np.isnan(low) else f" (from {low:+.0%} to {high:+.0%})")
