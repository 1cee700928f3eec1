"""Say when the latest weeks miss a promise by more than chance would."""

from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from planning.scorecard.measures import MEASURES, Measure
from planning.tables.frames import conform
from planning.tables.records import ALERTS
from planning.text.phrases import counted, whole_percent

LATEST_WEEKS = 4
STALE_WEEKS = 26
"""A measure with no figure since then is no longer news."""
STANDARD_ERRORS = 3
"""By so many a figure must miss, besides its measure's margin."""
PROMISE_MISSED = "promise_missed"

_STANDING = ("part", "measure", "label", "promised", "achieved", "subjects", "weeks", "last")


def standing(scorecard: pd.DataFrame, as_of: date) -> pd.DataFrame:
    """A row per measure: its latest `weeks` together, up to the `last`, and if it `is_missed`."""
    recent = scorecard["week_start"] >= pd.Timestamp(as_of) - pd.Timedelta(weeks=STALE_WEEKS)
    rows = []
    for (part, name), measure in MEASURES.items():
        own = scorecard[recent & (scorecard["part"] == part) & (scorecard["measure"] == name)]
        weeks = own.sort_values("week_start").tail(LATEST_WEEKS)
        if weeks.empty:
            continue
        subjects = weeks["subjects"].to_numpy(float)
        promised, achieved = np.average(weeks[["promised", "achieved"]], 0, subjects)
        # The same subjects come back every week, so they count once.
        errors = abs(_effect_size(measure, promised, achieved)) * np.sqrt(subjects.max())
        gap = (achieved - promised) / measure.margin * (errors > STANDARD_ERRORS)
        is_missed = bool((measure.below and gap < -1) or (measure.above and gap > 1))
        span = (subjects.max(), len(weeks), weeks["week_start"].max())
        rows.append((part, name, measure.label, promised, achieved, *span, is_missed))
    return pd.DataFrame(rows, columns=[*_STANDING, "is_missed"])


def missed_promises(scorecard: pd.DataFrame, as_of: date) -> pd.DataFrame:
    """An alert for each measure whose latest weeks, together, miss what was promised."""
    messages = [
        f"{row.label}: {shown(row.achieved, row)} against {shown(row.promised, row)} promised, in "
        f"{counted(row.weeks, 'week')} of plans up to that of {row.last:%Y-%m-%d}."
        for row in standing(scorecard, as_of).itertuples()
        if row.is_missed
    ]
    return conform(ALERTS, pd.DataFrame({"kind": PROMISE_MISSED, "message": messages}))


def _effect_size(measure: Measure, promised: float, achieved: float) -> float:
    """The miss in standard deviations of one subject's outcome.

    For a share it is Cohen's (1988) h. A lead time is taken to vary by half its length, and an
    item's demand by as much as its forecast.
    """
    if measure.unit == "share":
        return float(np.diff(2 * np.arcsin(np.sqrt(np.clip([promised, achieved], 0, 1))))[0])
    return (achieved - promised) / (max(promised, 1) / 2 if measure.unit == "days" else 1)


def shown(figure: float, row: Any) -> str:
    """A `figure` in the unit of the `part` and `measure` of a `row`."""
    is_days = MEASURES[row.part, row.measure].unit == "days"
    return counted(round(figure, 1), "day") if is_days else whole_percent(figure)
