"""Cleaning rules for the tickets of deliveries and collections."""

import numpy as np
import pandas as pd

from planning.quality.log import IssueLog
from planning.settings import Settings

OVERFILL = 1.1
"""Nominal capacities are round figures, and a tank may hold a little more."""
IMPOSSIBLE_LOAD = 2.0
"""A load of more capacities than this is a typing error or another unit."""
_STOP = ["site_id", "date"]


def clean_visits(
    visits: pd.DataFrame, sites: pd.DataFrame, settings: Settings, log: IssueLog
) -> pd.DataFrame:
    """The visits that took place, one per site and day."""
    if visits.empty:
        return visits
    visits = log.set_aside(
        "visits", visits, visits["status"] == "cancelled", "cancelled", "It never took place."
    )
    copies = visits.duplicated([*_STOP, "quantity", "level_after", "status"])
    visits = log.set_aside("visits", visits, copies, "duplicate", "An exact copy counts once.")
    visits = _drop_reversals(visits, log)
    visits = _check_loads(visits, sites, log)
    visits = _check_levels(visits, sites, log)
    return _one_a_day(visits, sites, settings.tanks.same_day_tickets, log)


def of_site(rows: pd.DataFrame, sites: pd.DataFrame, column: str) -> np.ndarray:
    """For each row, the value that its site has in `column`."""
    codes, ids = pd.factorize(rows["site_id"])
    return sites[column].to_numpy()[pd.Index(sites["site_id"]).get_indexer(ids)][codes]


def _drop_reversals(visits: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """A negative ticket goes, and takes with it that day's ticket for the same quantity."""
    negative = visits["quantity"] < 0
    if not negative.any():
        return visits
    alike = [visits["site_id"], visits["date"], visits["quantity"].abs()]
    undone = negative.groupby(alike).transform("any") & ~negative
    visits = log.set_aside(
        "visits", visits, undone, "reversed", "A negative ticket of the same day undoes it."
    )
    return log.set_aside(
        "visits", visits, visits["quantity"] < 0, "negative_quantity", "Its quantity is negative."
    )


def _check_loads(visits: pd.DataFrame, sites: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    loads = visits["quantity"] / of_site(visits, sites, "capacity")
    log.warned(
        "visits",
        visits,
        (loads > OVERFILL) & (loads <= IMPOSSIBLE_LOAD),
        "above_capacity",
        "Its quantity is above the site's capacity. It is kept; check the capacity.",
    )
    visits = log.set_aside(
        "visits",
        visits,
        loads > IMPOSSIBLE_LOAD,
        "far_above_capacity",
        f"Its quantity is more than {IMPOSSIBLE_LOAD:g} times the site's capacity.",
    )
    moved = (visits["status"] == "empty") & (visits["quantity"] > 0)
    log.changed("visits", visits, moved, "empty_with_quantity", "It has a quantity, so it is done.")
    return visits.assign(status=visits["status"].mask(moved, "done"))


def _check_levels(visits: pd.DataFrame, sites: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """Forget a level that no tank can have, or that is well under what was just delivered."""
    level = visits["level_after"]
    if level.isna().all():
        return visits
    delivered = visits["quantity"].where(of_site(visits, sites, "direction") == "delivery", 0.0)
    wrong = (level > OVERFILL * of_site(visits, sites, "capacity")) | (OVERFILL * level < delivered)
    message = "Its level_after does not fit the capacity or the quantity, so the default is used."
    log.changed("visits", visits, wrong, "impossible_level", message)
    return visits.assign(level_after=level.mask(wrong))


def _one_a_day(visits: pd.DataFrame, sites: pd.DataFrame, rule: str, log: IssueLog) -> pd.DataFrame:
    """Keep the largest ticket of each stop; under the rule `sum`, it takes on the others."""
    shared = visits.duplicated(_STOP, keep=False)
    if not shared.any():
        return visits
    stops = visits[shared].groupby(_STOP)
    largest = visits.index.isin(stops["quantity"].idxmax())
    message = "A larger ticket of the same day counts instead."
    if rule == "sum":
        message = "It is added to the largest ticket of the same day."
        log.changed("visits", visits, largest, "same_day", "The day's other tickets are added.")
        delivers = of_site(visits[shared], sites, "direction") == "delivery"
        levels = stops["level_after"]
        last_level = levels.transform("max").where(delivers, levels.transform("min"))
        visits = visits.assign(
            quantity=visits["quantity"].mask(largest, stops["quantity"].transform("sum")),
            level_after=visits["level_after"].mask(largest, last_level),
        )
    return log.set_aside("visits", visits, shared & ~largest, "same_day", message)
