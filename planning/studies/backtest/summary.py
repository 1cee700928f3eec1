"""From what happened to each item or site, to totals, savings and their intervals."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from planning.studies.intervals import saving

_EVERYONE = slice(None)

STRATEGIES = ("planned", "actual", "simple_rule")

MORE_IS_BETTER = frozenset({"service", "fill_rate", "line_fill_rate", "load"})
"""These measures are compared as they stand, with no saving."""


class Tally(NamedTuple):
    """A measure per subject. A segment's is Σ `amount`, over Σ `out_of` if there is one."""

    amount: np.ndarray
    out_of: np.ndarray | None = None

    def of(self, subjects: np.ndarray | slice = _EVERYONE) -> float:
        total = self.amount[subjects].sum()
        if self.out_of is None:
            return float(total)
        whole = self.out_of[subjects].sum()
        return float(total / whole) if whole > 0 else np.nan


Outcome = dict[str, Tally]
"""By measure. The company's lacks those that its records do not give."""


@dataclass(frozen=True)
class Comparison:
    """One half of a backtest. `subjects` has each one's ids, `class`, `category` and `target`.

    `promise` is the measure that the targets are set in. `curve` has a row per strategy and
    service target, and a column per measure.
    """

    part: str
    subjects: pd.DataFrame
    promise: str
    planned: Outcome
    actual: Outcome
    simple_rule: Outcome
    curve: pd.DataFrame
    notes: list[str]


def only(outcome: Outcome, subjects: np.ndarray) -> Outcome:
    """The outcome of some of the subjects."""
    return {
        name: Tally(amount[subjects], None if out_of is None else out_of[subjects])
        for name, (amount, out_of) in outcome.items()
    }


def curve_of(points: list[tuple[str, float, Outcome]]) -> pd.DataFrame:
    """The trade-off table, from each strategy's name, target and outcome."""
    rows: list[dict] = [
        {"strategy": strategy, "target": target, **{name: t.of() for name, t in outcome.items()}}
        for strategy, target, outcome in points
        if outcome
    ]
    rows.sort(key=lambda row: (STRATEGIES.index(row["strategy"]), row["target"]))
    return pd.DataFrame(rows)


def summarise(comparison: Comparison) -> pd.DataFrame:
    """A row per segment and measure, as `backtests` has them but for the dates."""
    subjects = comparison.subjects.assign(all="all").reset_index(drop=True)
    rows = [
        {"part": comparison.part, "segment_by": by, "segment": segment, "subjects": len(members)}
        | _measured(comparison, measure, members)
        for by in ("all", "class", "category")
        for segment, members in subjects.groupby(by).indices.items()
        for measure in comparison.planned
    ]
    return pd.DataFrame(rows)


def per_subject(comparison: Comparison) -> pd.DataFrame:
    """Each item's or site's own figures, a row per strategy."""
    parts = []
    for strategy in STRATEGIES:
        if outcome := getattr(comparison, strategy):
            figures = {
                name: amount / (1 if out_of is None else np.where(out_of > 0, out_of, np.nan))
                for name, (amount, out_of) in outcome.items()
            }
            parts.append(comparison.subjects.assign(strategy=strategy, **figures))
    return pd.concat(parts).sort_index(kind="stable").reset_index(drop=True)


def _measured(comparison: Comparison, measure: str, members: np.ndarray) -> dict[str, object]:
    planned = comparison.planned[measure]
    row: dict[str, object] = {"measure": measure, "planned": planned.of(members)}
    if measure == comparison.promise:
        row["promised"] = comparison.subjects["target"].iloc[members].mean()
    for strategy, name in (("actual", "saving_on_actual"), ("simple_rule", "saving_on_rule")):
        if (other := getattr(comparison, strategy).get(measure)) is None:
            continue
        row[strategy] = other.of(members)
        if measure not in MORE_IS_BETTER:
            figures = saving(planned.amount[members], other.amount[members])
            row |= zip((name, f"{name}_low", f"{name}_high"), figures, strict=True)
    return row
