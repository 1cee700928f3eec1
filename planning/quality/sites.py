"""Cleaning rules for tanks and containers."""

import pandas as pd

from planning.quality.log import IssueLog
from planning.quality.rows import one_per_key, with_valid_codes
from planning.series.calendar import parse_weekdays

LOWEST_FILL = 0.5
"""Nobody fills a tank to less than this share. A lower `fill_to` may be a share or a percentage."""


def clean_sites(sites: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """One row per site, with limits that leave it room."""
    sites = one_per_key("sites", sites, log)
    sites = with_valid_codes("sites", sites, "visit_days", parse_weekdays, log)
    no_room = sites["reserve"] >= sites["capacity"]
    message = "reserve leaves no room, and is ignored."
    log.changed("sites", sites, no_room, "reserve_too_large", message)
    sites = sites.assign(reserve=sites["reserve"].mask(no_room).fillna(0.0))
    negative = sites["min_drop"] < 0
    log.changed("sites", sites, negative, "negative_min_drop", "min_drop is negative, and ignored.")
    return sites.assign(fill_to=_fill_levels(sites, log), min_drop=sites["min_drop"].mask(negative))


def _fill_levels(sites: pd.DataFrame, log: IssueLog) -> pd.Series:
    """`fill_to` in the site's unit; null where it does not apply."""
    level, capacity = sites["fill_to"].where(sites["direction"] == "delivery"), sites["capacity"]
    for whole, name in ((1, "share"), (100, "percentage")):
        relative = level.between(LOWEST_FILL * whole, whole) & (level < LOWEST_FILL * capacity)
        message = f"fill_to is read as a {name} of the capacity. Give it in the site's unit."
        log.changed("sites", sites, relative, "fill_to_relative", message)
        level = level.mask(relative, level / whole * capacity)
    wrong = (level > capacity) | (level <= sites["reserve"])
    message = "fill_to is not between the reserve and the capacity, and is ignored."
    log.changed("sites", sites, wrong, "fill_to_range", message)
    return level.mask(wrong)
