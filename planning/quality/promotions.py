"""Cleaning rules for promotions."""

import pandas as pd

from planning.quality.locations import planned_at
from planning.quality.log import IssueLog, shown
from planning.quality.rows import in_order, without_copies
from planning.tables import INPUTS
from planning.tables.frames import Frames
from planning.tables.inputs import MAIN_LOCATION

_PLACE = ["item_id", "location_id"]

LONGEST_DAYS = 183
"""An offer that runs for longer is the item's usual price, or has a mistyped year."""


def clean_promotions(clean: Frames, locations: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """One row per key, with shares between 0 and 1, and a location at which the item is planned.

    `clean` holds the other tables about items. A kind is the same in any letter case.
    """
    promotions = clean["promotions"]
    if promotions.empty:
        return promotions
    promotions = without_copies("promotions", promotions, log)
    is_lasting = (promotions["ends_on"] - promotions["starts_on"]).dt.days > LONGEST_DAYS
    message = "It lasts over half a year, so what it sells counts as ordinary demand."
    promotions = log.set_aside("promotions", promotions, is_lasting, "too_long", message)
    promotions = _in_shares(promotions, "discount", promotions["discount"] >= 1, log)
    promotions = _in_shares(promotions, "reach", promotions["reach"] > 1, log)
    promotions = _latest_entries(promotions.assign(kind=promotions["kind"].str.lower()), log)
    return in_order("promotions", _located(promotions, clean, locations, log))


def _in_shares(
    promotions: pd.DataFrame, column: str, is_percent: pd.Series, log: IssueLog
) -> pd.DataFrame:
    given = promotions[column]
    is_wrong = (given < 0) | (given > 100) | ((given == 100) & (column == "discount"))
    text = f"{column} is " + shown(given[is_wrong | is_percent])
    message = text + ", which is no share such as 0.2, and is ignored."
    log.changed("promotions", promotions, is_wrong, f"{column}_range", message)
    message = text + ", and is read as a percentage."
    log.changed("promotions", promotions, is_percent & ~is_wrong, f"{column}_in_percent", message)
    return promotions.assign(**{column: given.mask(is_percent, given / 100).mask(is_wrong)})


def _latest_entries(promotions: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """A promotion that was entered again has been revised. In a tie the deepest discount wins."""
    order = ["recorded_at", "discount", "reach"]
    revised = promotions.sort_values(order, na_position="first", kind="stable")
    is_earlier = revised.duplicated(list(INPUTS["promotions"].key), keep="last")
    message = "Another row of this item, kind and span says otherwise, and is the one used."
    return log.set_aside("promotions", revised, is_earlier, "superseded", message)


def _located(
    promotions: pd.DataFrame, clean: Frames, locations: pd.DataFrame, log: IssueLog
) -> pd.DataFrame:
    """Where an item's stock and demand name no location, any that a promotion names is meant."""
    if promotions["location_id"].isna().all():
        return promotions
    places = pd.concat(clean[name][_PLACE].drop_duplicates() for name in ("stock", "demand"))
    named = places["item_id"][places["location_id"] != MAIN_LOCATION]
    place = planned_at(promotions["location_id"], locations)
    located = promotions.assign(location_id=place.where(promotions["item_id"].isin(set(named))))
    is_there = pd.MultiIndex.from_frame(located[_PLACE]).isin(pd.MultiIndex.from_frame(places))
    is_astray = located["location_id"].notna() & ~is_there
    message = "The item has neither stock nor demand at that location."
    return log.set_aside("promotions", located, is_astray, "unknown_location", message)
