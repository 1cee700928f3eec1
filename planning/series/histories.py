"""The recent demand that a plan learned from, as rows of `histories`."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from planning.series.panel import Panel
from planning.settings.purchasing import Period
from planning.tables.frames import conform
from planning.tables.records import HISTORIES

SHOWN_PERIODS: dict[Period, int] = {"day": 91, "week": 60, "month": 36}
"""Enough for a chart. Every night stores them again."""


def demand_histories(panel: Panel) -> pd.DataFrame:
    """A row per row of `panel`, with its latest periods as pairs of day and stock units.

    Each distinct point is written as JSON once, and then copied.
    """
    values = np.round(panel.values[:, -SHOWN_PERIODS[panel.period] :], 3)
    rows, periods = values.shape
    starts = panel.edges()[-periods - 1 : -1]
    size_codes, sizes = pd.factorize(values.ravel(), use_na_sentinel=False)
    codes, pairs = pd.factorize(
        (size_codes.reshape(values.shape) * periods + range(periods)).ravel()
    )
    days = pa.array((starts - starts[0]).astype(int)[pairs % periods]).cast(pa.string())
    amounts = pa.array(sizes, from_pandas=True).cast(pa.string()).fill_null("null")
    points = pc.binary_join_element_wise("[", days, ",", amounts.take(pairs // periods), "]", "")
    lists = pa.ListArray.from_arrays(np.arange(rows + 1) * periods, points.take(codes))
    text = pc.binary_join_element_wise("[", pc.binary_join(lists, ","), "]", "")
    columns = {
        "subject_id": panel.item_id,
        "location_id": panel.location_id,
        "series": "demand",
        "first_on": starts[0],
        "points": pd.array(text, dtype="str"),
    }
    return conform(HISTORIES, pd.DataFrame(columns))
