"""What the scorecard compares, and how single outcomes become a week's figure."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Measure:
    """A promise is missed by more than `margin` `below` it, `above` it, or either."""

    label: str
    margin: float = np.inf
    below: bool = False
    above: bool = False
    unit: str = "share"


MEASURES = {
    ("purchasing", "service"): Measure("Service from stock", 0.03, below=True),
    ("purchasing", "service_if_followed"): Measure("Service if all was bought", 0.03, below=True),
    ("purchasing", "stockout_risk"): Measure("Items that ran short", 0.05, above=True),
    ("purchasing", "forecast_bias"): Measure("Forecast over demand", 0.2, True, True, "ratio"),
    ("purchasing", "interval_coverage"): Measure("Demand within its range", 0.05, below=True),
    ("purchasing", "lead_time"): Measure("Lead time", 3.0, above=True, unit="days"),
    ("purchasing", "advice_followed"): Measure("Order lines placed"),
    ("tanks", "service"): Measure("Visits in time", 0.03, below=True),
    ("tanks", "run_out_risk"): Measure("Sites at their limit by the date", 0.05, above=True),
    ("tanks", "advice_followed"): Measure("Visits made"),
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
