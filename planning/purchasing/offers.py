"""From whom each item is bought, and on what terms."""

from datetime import date

import numpy as np
import pandas as pd

from planning.purchasing.rounding import order_step, round_up
from planning.purchasing.rows import ABSENT, days_after, locate, pick
from planning.purchasing.shutdowns import around_shutdowns
from planning.series.calendar import next_working_day
from planning.series.panel import Panel
from planning.series.periods import DAYS_PER_YEAR, PERIOD_DAYS
from planning.settings import Settings
from planning.tables.frames import Frames

SAFETY_DEVIATIONS = 2.0
"""Offers are compared at about the usual safety stock; the true one follows from the choice."""
RATE_ERROR = 0.25
"""The share by which a rate of demand is misjudged. Over a long wait it outgrows the noise."""


def choose_offers(
    keys: pd.DataFrame, panel: Panel, tables: Frames, lead_days: np.ndarray, settings: Settings
) -> np.ndarray:
    """Each row's offer: a preferred one, then the cheapest to own, then the quickest.

    A year of an offer costs price × (demand + holding rate × (half its least order + safety
    stock + what is on order)), so a low price does not win with a minimum that lasts for years,
    or with a wait of months. Nor does it with one that would expire, which is paid for unsold.
    An offer with no price wins only if none has one. A location that has offers of its own
    chooses among those, and no other location may.
    """
    offers = tables["item_suppliers"]
    chosen = locate(keys, offers, ["item_id"])
    rivals = offers.assign(offer=np.arange(len(offers)), lead_days=lead_days)
    rivals = rivals[rivals["item_id"].duplicated(keep=False) | rivals["location_id"].notna()]
    if rivals.empty:
        return chosen
    rivals = rivals.merge(keys.assign(row=np.arange(len(keys))), on="item_id", suffixes=("", "_"))
    chosen[rivals["row"]] = ABSENT
    is_own = rivals["location_id"] == rivals["location_id_"]
    has_own = is_own.groupby(rivals["row"]).transform("any")
    rivals = rivals[is_own | (rivals["location_id"].isna() & ~has_own)]
    dearest = rivals.groupby("row")["unit_price"].transform("max")
    price = rivals["unit_price"].fillna(dearest).fillna(1.0)
    yearly, deviation = (each[rivals["row"]] for each in _last_year(panel))
    yearly = np.maximum(yearly, 1)
    least = rivals[["min_order_qty", "order_multiple", "units_per_purchase_unit"]].max(axis=1)
    cover = (rivals["lead_days"] + settings.purchasing.review_days) / DAYS_PER_YEAR
    error = np.hypot(deviation * np.sqrt(cover), RATE_ERROR * yearly * cover)
    stock = least.fillna(0).clip(lower=1) / 2 + SAFETY_DEVIATIONS * error
    stock += yearly * rivals["lead_days"] / DAYS_PER_YEAR
    shelf_life = pick(
        tables["items"]["shelf_life_days"], locate(rivals, tables["items"], ["item_id"])
    )
    sold_fresh = yearly * np.where(shelf_life > 0, shelf_life, np.nan) / DAYS_PER_YEAR
    bought = yearly * np.fmax(least / sold_fresh, 1)
    ranked = rivals.assign(
        is_second_choice=~rivals["preferred"].fillna(False),
        is_unpriced=rivals["unit_price"].isna(),
        cost=price * (bought + settings.purchasing.holding_rate * stock),
    ).sort_values(["is_second_choice", "is_unpriced", "cost", "lead_days", "supplier_id"])
    best = ranked.drop_duplicates("row")
    chosen[best["row"]] = best["offer"]
    return chosen


def quickest_offers(
    keys: pd.DataFrame, offers: pd.DataFrame, lead_days: np.ndarray
) -> dict[str, np.ndarray]:
    """The columns that name each row's quickest supplier, and give its lead time."""
    offers = offers.assign(days=lead_days).sort_values("days", kind="stable")
    offer = locate(keys, offers, ["item_id"])
    supplier, days = pick(offers["supplier_id"], offer), pick(offers["days"], offer)
    return {"quickest_supplier": supplier, "quickest_days": days}


def _last_year(panel: Panel) -> tuple[np.ndarray, np.ndarray]:
    """The mean and deviation of a year's demand, going by the observed periods of the last."""
    periods = DAYS_PER_YEAR / PERIOD_DAYS[panel.period]
    recent = np.ma.masked_invalid(panel.values[:, -round(periods) :])
    return recent.mean(axis=1).filled(0) * periods, recent.std(axis=1).filled(0) * periods**0.5


def terms_of(
    keys: pd.DataFrame, panel: Panel, offer: np.ndarray, tables: Frames, settings: Settings
) -> dict[str, np.ndarray]:
    """The columns that follow from each row's item, its one chosen offer and that supplier."""
    items, offers, suppliers = tables["items"], tables["item_suppliers"], tables["suppliers"]
    item = locate(keys, items, ["item_id"])
    supplier = pick(locate(offers, suppliers, ["supplier_id"]), offer, ABSENT)
    declared = pick(items["whole_units"].to_numpy(float, na_value=np.nan), item)
    whole = np.where(np.isnan(declared), panel.whole, declared == 1)
    pack = pick(offers["units_per_purchase_unit"], offer)
    step = order_step(pick(offers["order_multiple"], offer), pack, whole)
    cost, price = pick(items["unit_cost"], item), pick(offers["unit_price"], offer)
    usual_days = _order_days(suppliers, supplier, panel.as_of, settings)
    buyers = keys[["location_id"]].assign(supplier_id=pick(offers["supplier_id"], offer))
    order_on, next_chance, opens_on = around_shutdowns(*usual_days, buyers, tables)
    ends_in = pick(days_after(items["discontinued_on"], panel.as_of), item)
    shelf_life = pick(items["shelf_life_days"], item)
    successor = pick(items["replaced_by"], item)
    is_replaced = pd.notna(successor) & np.isnan(ends_in)
    return {
        "supplier_id": pick(offers["supplier_id"], offer),
        "quoted_lead_time_days": pick(offers["lead_time_days"], offer),
        "price": np.where(np.isnan(price), cost, price),
        "unit_value": np.where(np.isnan(cost), price, cost),
        "whole_units": whole,
        "order_multiple": step,
        "min_order_qty": round_up(np.nan_to_num(pick(offers["min_order_qty"], offer)), step),
        "pack": np.where(pack > 0, pack, 1.0),
        "purchase_unit": pick(offers["purchase_unit"], offer),
        "order_cost": np.nan_to_num(pick(suppliers["order_cost"], supplier)),
        "has_min_value": pick(suppliers["min_order_value"], supplier) > 0,
        "country": pick(suppliers["country"], supplier, None),
        "order_on": order_on,
        "supplier_opens_on": opens_on,
        "review_days": days_after(next_chance, panel.as_of),
        "service_level": pick(items["service_level"], item),
        "is_stocked": pick(items["stocked"].to_numpy(bool, na_value=True), item, True),
        "shelf_life_days": np.where(shelf_life > 0, shelf_life, np.nan),
        "ends_in": ends_in,
        "replaced_by": successor,
        "is_discontinued": is_replaced | (ends_in <= days_after(order_on, panel.as_of)),
    }


def _order_days(
    suppliers: pd.DataFrame, supplier: np.ndarray, as_of: date, settings: Settings
) -> tuple[np.ndarray, np.ndarray]:
    """The day of this order, and of the next: the first order day from the next review on."""
    today = np.datetime64(as_of, "D")
    review = today + settings.purchasing.review_days
    calendar = suppliers["order_days"], suppliers["country"]
    order_on = next_working_day(today, *calendar)
    next_chance = next_working_day(np.maximum(review, order_on + 1), *calendar)
    return pick(order_on, supplier, today), pick(next_chance, supplier, review)
