"""What the scorecard compares, and how single outcomes become a week's figure."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Measure:
    """A promise is missed by more than `margin` `below` it, `above` it, or either."""

    label: str
    meaning: str
    margin: float = np.inf
    below: bool = False
    above: bool = False
    unit: str = "share"


MEASURES = {
    ("purchasing", "service"): Measure(
        "Service from stock", "Demand served from the stock that was there.", 0.03, below=True
    ),
    ("purchasing", "service_if_followed"): Measure(
        "Service if all was bought",
        "Had every line been ordered, and come on time.",
        0.03,
        below=True,
    ),
    ("purchasing", "stockout_risk"): Measure(
        "Items that ran short", "Before the next order could arrive.", 0.05, above=True
    ),
    ("purchasing", "forecast_bias"): Measure(
        "Forecast over demand", "Above 0, the forecast was too high.", 0.2, True, True, "ratio"
    ),
    ("purchasing", "interval_coverage"): Measure(
        "Demand within its range", "The 90% range of the item charts.", 0.05, below=True
    ),
    ("purchasing", "lead_time"): Measure(
        "Lead time", "From order to first receipt.", 3.0, above=True, unit="days"
    ),
    ("purchasing", "advice_followed"): Measure(
        "Order lines placed", "Of those advised, within a week."
    ),
    ("tanks", "service"): Measure(
        "Visits in time", "Before the tank reached its limit.", 0.03, below=True
    ),
    ("tanks", "run_out_risk"): Measure(
        "Sites at their limit by the date",
        "Of those with a visit advised that week.",
        0.05,
        above=True,
    ),
    ("tanks", "advice_followed"): Measure(
        "Visits made", "Of those advised, at most two days late."
    ),
}


def weekly(
    measure: str,
    cases: pd.DataFrame,
    promised: ArrayLike,
    achieved: ArrayLike,
    weight: ArrayLike = 1.0,
) -> pd.DataFrame:
    """The weighted means by `week_start`, and how many of `subject_id` they rest on.

    The arrays have an entry for each of `cases`. One whose outcome is NaN is not known yet.
    """
    figures = {"promised": promised, "achieved": achieved, "weight": weight}
    rows = cases[["week_start", "subject_id"]].assign(
        **{name: np.broadcast_to(np.asarray(x, float), len(cases)) for name, x in figures.items()}
    )
    rows = rows[rows["achieved"].notna() & (rows["weight"] > 0)]
    weeks = rows.groupby("week_start")
    sums = rows[["promised", "achieved"]].mul(rows["weight"], axis=0).groupby(rows["week_start"])
    means = sums.sum(min_count=1).div(weeks["weight"].sum(), axis=0)
    return means.assign(measure=measure, subjects=weeks["subject_id"].nunique()).reset_index()
