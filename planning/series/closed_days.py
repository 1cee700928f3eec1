"""The days on which the clean `closures` table says that a supplier or a location is closed."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from planning.series.days import Days

_DAYS_PER_SUBJECT = 2**23
"""More than all dates span, so that one sorted array holds the days of every subject."""


def location_is_closed(
    closures: pd.DataFrame, location_id: ArrayLike, days: ArrayLike
) -> np.ndarray:
    """Whether each location sells nothing on each of the dates `days`. The two broadcast."""
    spans = closures[closures["supplier_id"].isna()]
    everywhere = spans["location_id"].isna()
    closed = _within(spans[~everywhere], {"location_id": location_id}, days)
    return closed | _within(spans[everywhere], {}, days)


def closed_trading_days(closures: pd.DataFrame, location_id: np.ndarray, days: Days) -> np.ndarray:
    """`[location, day]` whether it is closed on a day on which it would have sold."""
    if closures.empty:
        return np.zeros((len(location_id), len(days)), bool)
    place, locations = pd.factorize(location_id)
    return (location_is_closed(closures, locations[:, None], days.dates) & days.is_trading)[place]


def supplier_is_closed(
    closures: pd.DataFrame, supplier_id: ArrayLike, location_id: ArrayLike, days: ArrayLike
) -> np.ndarray:
    """Whether each supplier takes no order for each location on the dates `days`. All broadcast."""
    spans, ids = closures[closures["supplier_id"].notna()], {"supplier_id": supplier_id}
    everywhere = spans["location_id"].isna()
    closed = _within(spans[~everywhere], ids | {"location_id": location_id}, days)
    return closed | _within(spans[everywhere], ids, days)


def _within(spans: pd.DataFrame, ids: dict[str, ArrayLike], days: ArrayLike) -> np.ndarray:
    """A day lies in a span of its subject if more of them have begun than have ended."""
    own, asked = np.zeros(len(spans), np.int64), np.zeros((), np.int64)
    for column, wanted in ids.items():
        codes, known = pd.factorize(spans[column].to_numpy(object))
        names = np.asarray(wanted, object)
        found = pd.Index(known, dtype=object).get_indexer(names.ravel()).reshape(names.shape)
        own, asked = own * (len(known) + 1) + codes + 1, asked * (len(known) + 1) + found + 1
    starts, ends = (np.sort(_keys(own, spans[edge])) for edge in ("starts_on", "ends_on"))
    keys = _keys(asked, days)
    return np.searchsorted(starts, keys, "right") > np.searchsorted(ends, keys)


def _keys(subject: np.ndarray, days: ArrayLike) -> np.ndarray:
    return subject * _DAYS_PER_SUBJECT + np.asarray(days, "datetime64[D]").astype(np.int64)
