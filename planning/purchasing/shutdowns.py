"""The days of this order and the next, when a supplier takes no orders for a while."""

from datetime import date

import numpy as np
import pandas as pd

from planning.purchasing.rows import locate, pick
from planning.series.calendar import next_working_day
from planning.series.closed_days import supplier_is_closed
from planning.tables.frames import Frames

LONGEST_SHUTDOWN = 366
"""No more order days than this are bought ahead for."""


def around_shutdowns(
    order_on: np.ndarray, next_chance: np.ndarray, buyers: pd.DataFrame, tables: Frames
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Both dates `[row]`, each moved on to an order day on which the supplier is open; and the
    later of those that a shutdown moved, or null.

    `buyers` has each row's `supplier_id` and `location_id`.
    """
    closures, never = tables["closures"], np.full(len(buyers), np.datetime64("NaT", "D"))
    if closures["supplier_id"].isna().all():
        return order_on, next_chance, never
    pairs = buyers.drop_duplicates()
    place, first = locate(buyers, pairs, list(buyers)), locate(pairs, buyers, list(buyers))
    supplier, location = (pairs[name].to_numpy(object) for name in ("supplier_id", "location_id"))
    known = locate(pairs, tables["suppliers"], ["supplier_id"])
    calendar = [pick(tables["suppliers"][name], known, None) for name in ("order_days", "country")]

    def first_open(earliest: np.ndarray) -> np.ndarray:
        days = earliest.copy()
        for _ in range(LONGEST_SHUTDOWN):
            if not (closed := supplier_is_closed(closures, supplier, location, days)).any():
                break
            days[closed] = next_working_day(days[closed] + 1, *(each[closed] for each in calendar))
        return days

    this = first_open(order_on[first])
    following = np.maximum(next_chance[first], next_working_day(this + 1, *calendar))
    this, following, later = this[place], following[place], first_open(following)[place]
    return this, later, np.select([later > following, this > order_on], [later, this], never)


def days_closed(closures: pd.DataFrame, buyers: pd.DataFrame, as_of: date) -> np.ndarray:
    """`[row]` the days until the `supplier_id` of `buyers` takes orders for their `location_id`."""
    key = ["supplier_id", "location_id"]
    pairs = buyers[key].fillna("").drop_duplicates()
    days = np.datetime64(as_of, "D") + np.arange(LONGEST_SHUTDOWN)
    supplier, location = pairs.to_numpy(object).T[:, :, None]
    closed = supplier_is_closed(closures, supplier, location, days)
    return closed.cumprod(axis=1).sum(axis=1)[locate(buyers[key].fillna(""), pairs, key)]
