"""Say when the latest weeks miss a promise by more than chance would."""

from datetime import date

import numpy as np
import pandas as pd

from planning.scorecard.measures import MEASURES, Measure
from planning.tables.frames import conform
from planning.tables.records import ALERTS
from planning.text.phrases import counted

LATEST_WEEKS = 4
STALE_WEEKS = 26
"""A measure with no figure since then is no longer news."""
STANDARD_ERRORS = 3
"""By so many a figure must miss, besides its measure's margin."""


def missed_promises(scorecard: pd.DataFrame, as_of: date) -> pd.DataFrame:
    """An alert for each measure whose latest weeks, together, miss what was promised."""
    recent = scorecard["week_start"] >= pd.Timestamp(as_of) - pd.Timedelta(weeks=STALE_WEEKS)
    messages = []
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
        if (measure.below and gap < -1) or (measure.above and gap > 1):
            messages.append(
                f"{measure.label}: {_shown(achieved, measure)} against {_shown(promised, measure)} "
                f"promised, in {counted(len(weeks), 'week')} of plans up to that of "
                f"{weeks['week_start'].max():%Y-%m-%d}."
            )
    return conform(ALERTS, pd.DataFrame({"kind": "promise_missed", "message": messages}))


def _effect_size(measure: Measure, promised: float, achieved: float) -> float:
    """The miss in standard deviations of one subject's outcome.

    For a share it is Cohen's (1988) h. A lead time is taken to vary by half its length, and an
    item's demand by as much as its forecast.
    """
    if measure.unit == "share":
        return float(np.diff(2 * np.arcsin(np.sqrt(np.clip([promised, achieved], 0, 1))))[0])
    return (achieved - promised) / (max(promised, 1) / 2 if measure.unit == "days" else 1)


def _shown(figure: float, measure: Measure) -> str:
    return counted(round(figure, 1), "day") if measure.unit == "days" else f"{figure:.0%}"
