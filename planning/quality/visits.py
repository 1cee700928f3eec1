"""Cleaning rules for the tickets of deliveries and collections."""

import numpy as np
import pandas as pd

from planning.quality.log import IssueLog
from planning.settings import Settings

OVERFILL = 1.1
"""Nominal capacities are round figures, and a tank may hold a little more."""
IMPOSSIBLE_LOAD = 2.0
"""A load of more capacities than this is a typing error or another unit."""
SAME_STOP_HOURS = 0.25
"""Equal tickets with no numbers are one ticket entered twice, unless they lie this far apart."""
SAME_TICKET = pd.Timedelta(days=14)
"""A ticket's number may come round again at a site, but not within this time."""
CORRECTION = pd.Timedelta(hours=1)
"""The lines of one ticket are entered together. One entered this much later replaces them."""
IDLE_SHARE, IDLE_RUN = 0.25, 4
"""Tickets of zero are believed at a site where this share are zero, or so many in a row."""
_STOP = ["site_id", "date"]
_NOTHING_MOVED = ("booked", "failed")


def clean_visits(
    visits: pd.DataFrame, sites: pd.DataFrame, settings: Settings, log: IssueLog
) -> pd.DataFrame:
    """One row per site and day for the visits that took place, and the failed and booked ones."""
    if visits.empty:
        return visits
    visits = _latest_versions(visits, log)
    visits = log.set_aside(
        "visits", visits, visits["status"] == "cancelled", "cancelled", "It never took place."
    )
    message = "An exact copy counts once."
    visits = log.set_aside("visits", visits, _copies(visits), "duplicate", message)
    visits = _drop_reversals(visits, log)
    visits = _check_loads(visits, sites, log)
    visits = _check_levels(visits, sites, log)
    apart = visits["status"].isin(_NOTHING_MOVED)
    made = _one_a_day(visits[~apart], sites, settings.tanks.same_day_tickets, log)
    return pd.concat([_check_zeros(made, log), visits[apart]]).sort_index()


def of_site(rows: pd.DataFrame, sites: pd.DataFrame, column: str) -> np.ndarray:
    """For each row, the value that its site has in `column`."""
    codes, ids = pd.factorize(rows["site_id"])
    return sites[column].to_numpy()[pd.Index(sites["site_id"]).get_indexer(ids)][codes]


def _latest_versions(visits: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """A booking gives way to its ticket, and a ticket to its correction or cancellation."""
    numbered = visits[visits["ticket_id"].notna()]
    numbered = numbered[numbered.duplicated(["site_id", "ticket_id"], keep=False)]
    if numbered.empty:
        return visits
    numbered = numbered[~(numbered["quantity"] < 0)]
    waited = numbered.groupby(["site_id", "ticket_id"])["date"].diff()
    use = (waited > SAME_TICKET).groupby([numbered["site_id"], numbered["ticket_id"]]).cumsum()
    ticket = [numbered["site_id"], numbered["ticket_id"], use]
    recorded, status = numbered["recorded_at"], numbered["status"]
    reversed_ = visits.loc[visits["quantity"] < 0, "ticket_id"]
    old = recorded < recorded.groupby(ticket).transform("max") - CORRECTION
    old &= ~numbered["ticket_id"].isin(reversed_)
    old |= (status == "booked") & (~old & (status != "booked")).groupby(ticket).transform("any")
    message = "A later row with its ticket_id counts instead."
    return log.set_aside(
        "visits", visits, visits.index.isin(numbered.index[old]), "superseded", message
    )


def _copies(visits: pd.DataFrame) -> np.ndarray:
    """Equal tickets are two if their numbers differ or, with no number, their times of day."""
    alike = ["site_id", "quantity", "level_after", "status"]
    numbered = visits[visits["ticket_id"].notna()]
    waited = numbered.groupby([*alike, "ticket_id"], dropna=False)["date"].diff()
    twins = visits[visits.duplicated([*alike, "date"], keep=False)]
    twins = twins.sort_values(["ticket_id", "stop_hour"], kind="stable")
    days = twins.groupby([*alike, "date"], dropna=False)
    again = (days.cumcount() > 0) & ~(days["stop_hour"].diff().abs() >= SAME_STOP_HOURS)
    copies = waited.index[waited <= SAME_TICKET].union(
        twins.index[again & twins["ticket_id"].isna()]
    )
    return visits.index.isin(copies)


def _drop_reversals(visits: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """A negative ticket goes, and takes with it that day's ticket for the same quantity."""
    negative = visits["quantity"] < 0
    if not negative.any():
        return visits
    alike = [visits["site_id"], visits["date"], visits["quantity"].abs()]
    reversals = negative.groupby(alike, dropna=False).transform("sum")
    undone = ~negative & ((~negative).groupby(alike, dropna=False).cumsum() <= reversals)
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
    status, quantity = visits["status"].mask(moved, "done"), visits["quantity"]
    moved = (status == "failed") & (quantity > 0)
    message = "It failed, so its quantity is taken for the one that was ordered, and is ignored."
    log.changed("visits", visits, moved, "failed_with_quantity", message)
    blank = quantity.isna()
    message = "It has no quantity: it sets the level, and says nothing of the usage."
    log.warned("visits", visits, blank & (status == "done"), "no_quantity", message)
    message = "It is partial and has no quantity, so it counts as nothing."
    log.changed("visits", visits, blank & (status == "partial"), "no_quantity", message)
    nothing = (status == "failed") | (blank & status.isin(["empty", "partial"]))
    return visits.assign(status=status, quantity=quantity.mask(nothing, 0.0))


def _check_zeros(visits: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """A ticket of zero is a driver who could not get in, unless the site is often idle."""
    zero = (visits["quantity"] == 0) & (visits["status"] == "done") & visits["level_after"].isna()
    if not zero.any():
        return visits
    site = visits["site_id"]
    run = [site, (~zero).cumsum()]
    length = zero.groupby(run).transform("sum")
    others = site.groupby(site).transform("size") - length
    idle = (zero.groupby(site).transform("sum") - length) > np.maximum(IDLE_SHARE * others, 1)
    failed = zero & ~idle & (length < IDLE_RUN)
    message = "It moved nothing, so it counts as failed. If there was no need, mark it `empty`."
    log.changed("visits", visits, failed, "zero_quantity", message)
    return visits.assign(status=visits["status"].mask(failed, "failed"))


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
    sizes = visits.loc[shared, "quantity"].fillna(-1.0)
    largest = visits.index.isin(sizes.groupby(stops.ngroup()).idxmax())
    finished = (visits.loc[shared, "status"] == "done").groupby(stops.ngroup()).transform("any")
    visits = visits.assign(
        status=visits["status"].mask(
            largest & finished.reindex(visits.index, fill_value=False), "done"
        )
    )
    message = "A larger ticket of the same day counts instead."
    if rule == "sum":
        message = "It is added to the largest ticket of the same day."
        log.changed("visits", visits, largest, "same_day", "The day's other tickets are added.")
        delivers = of_site(visits[shared], sites, "direction") == "delivery"
        levels = stops["level_after"]
        last_level = levels.transform("max").where(delivers, levels.transform("min"))
        visits = visits.assign(
            quantity=visits["quantity"].mask(
                largest, stops["quantity"].transform("sum", min_count=1)
            ),
            level_after=visits["level_after"].mask(largest, last_level),
        )
    return log.set_aside("visits", visits, shared & ~largest, "same_day", message)
