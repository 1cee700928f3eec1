"""Suppliers, items and their offers, with the hidden traits from which their history follows."""

import numpy as np
import pandas as pd

from planning.demo.history import DAYS, WEEKS, History, numbered, pick, worded
from planning.demo.names import BRANDS, BULK_ITEMS, BUYERS, PRODUCTS, firms
from planning.tables.frames import Frames

ITEMS_PER_SUPPLIER = 60
MAX_SUPPLIERS = 400
FIRST_ITEM_NUMBER = 10_001

FREQUENT_SHARE = 0.052
UNEVEN_SHARE = 0.455
"""Drawn so that 54% of the items measure as intermittent and 41% as lumpy, week by week."""
NEW_SHARE, DYING_SHARE, REPLACED_SHARE = 0.06, 0.06, 0.01
_ORDER_DAYS = {None: 2, "Mon,Thu": 0, "Tue": 1, "Mon-Fri": 3, "Wed,Fri": 4}
"""What a supplier accepts, and the weekday on which the buyer is in the habit of ordering."""


def make_suppliers(rng: np.random.Generator, items: int) -> pd.DataFrame:
    """A fifth of them usually deliver well after the quoted time."""
    count = int(np.clip(items // ITEMS_PER_SUPPLIER, 4, MAX_SUPPLIERS))
    routine = rng.choice(len(_ORDER_DAYS), count, p=[0.4, 0.15, 0.1, 0.25, 0.1])
    country = rng.choice(3, count, p=[0.6, 0.3, 0.1])
    return pd.DataFrame(
        {
            "supplier_id": numbered("V-", 101 + np.arange(count)),
            "name": firms(rng, count),
            "order_days": worded(list(_ORDER_DAYS), routine),
            "min_order_value": rng.choice([np.nan, 150, 300, 500], count, p=[0.55, 0.2, 0.15, 0.1]),
            "order_cost": rng.choice([np.nan, 15, 25, 40], count),
            "country": worded(["CA", "US", "DE"], country),
            "lead_time_days": np.array([5, 12, 28])[country] + rng.choice([0, 2, 5, 9], count),
            "order_weekday": np.array(list(_ORDER_DAYS.values()))[routine],
            "lateness": np.where(np.arange(count) % 5 == 1, rng.uniform(1.25, 1.6, count), 0.95),
        }
    )


def make_items(rng: np.random.Generator, numbers: range, suppliers: pd.DataFrame) -> pd.DataFrame:
    count = len(numbers)
    kind = rng.integers(len(PRODUCTS), size=count)
    product = pd.DataFrame(PRODUCTS).iloc[kind].reset_index(drop=True)
    sizes = [p.sizes.split("|") for p in PRODUCTS]
    size = [sizes[k][n % len(sizes[k])] for k, n in zip(kind, rng.permutation(count), strict=True)]
    # Each kind of product comes from a few suppliers.
    reach = max(2, 2 * len(suppliers) // len(PRODUCTS))
    supplier = (kind * len(suppliers) // len(PRODUCTS) + rng.integers(reach, size=count)) % len(
        suppliers
    )
    items = pd.DataFrame(
        {
            "item_id": product["code"] + numbered("-", FIRST_ITEM_NUMBER + np.array(numbers)),
            "description": pick(rng, BRANDS, count) + " " + _lower_first(product["name"]),
            "category": product["category"],
            "unit_cost": (product["cost"] * rng.lognormal(0, 0.35, count)).round(2),
            "service_level": np.where(rng.random(count) < 0.05, 0.98, np.nan),
            "supplier": supplier,
            "box": product["box"].where(rng.random(count) < 0.7, 1),
            "winter": product["winter"],
            "per_line": 1 + product["per_line"] * rng.lognormal(-0.2, 0.4, count),
        }
    )
    items["description"] += ", " + pd.Series(size)
    return _with_successors(rng, items.assign(**_habits(rng, count), **_lives(rng, count)))


def _lower_first(names: pd.Series) -> pd.Series:
    return names.str[:1].str.lower() + names.str[1:]


def _habits(rng: np.random.Generator, count: int) -> dict[str, np.ndarray]:
    """The chance of a sale in a week, further lines in such a week, and the spread of sizes."""
    frequent = rng.random(count) < FREQUENT_SHARE
    uneven = rng.random(count) < UNEVEN_SHARE
    chance = np.where(frequent, rng.uniform(0.88, 1, count), 0.05 + 0.6 * rng.beta(1.4, 2, count))
    return {
        "chance": chance,
        "more_lines": np.where(frequent, 0.8, 0.25 * chance),
        "spread": np.where(uneven, rng.uniform(0.95, 1.3, count), rng.uniform(0.15, 0.45, count)),
    }


def _lives(rng: np.random.Generator, count: int) -> dict[str, np.ndarray]:
    """The weeks in which sales start, begin to fade, and stop."""
    fate = rng.random(count)
    dying = fate > 1 - DYING_SHARE
    return {
        "launch": np.where(fate < NEW_SHARE, rng.integers(WEEKS - 60, WEEKS - 3, count), 0),
        "fade": np.where(dying, rng.integers(WEEKS - 80, WEEKS - 15, count), np.inf),
        "end": np.full(count, np.inf),
    }


def _with_successors(rng: np.random.Generator, items: pd.DataFrame) -> pd.DataFrame:
    """The last few items become new versions of others, whose sales they take over."""
    count = int(REPLACED_SHARE * len(items))
    new = np.arange(len(items) - count, len(items))
    old = new - count
    week = rng.integers(WEEKS - 50, WEEKS - 8, count)
    items.loc[old, ["launch", "fade"]] = [0, np.inf]
    successors = items.loc[old].set_axis(new).assign(launch=week)
    successors["item_id"] = successors["item_id"].str[:3] + items.loc[new, "item_id"].str[3:]
    successors["description"] += ", series 2"
    items.loc[new] = successors
    items.loc[old, "end"] = week
    return items.assign(replaced_by=successors["item_id"].set_axis(old))


def with_bulk_items(items: pd.DataFrame, suppliers: pd.DataFrame) -> pd.DataFrame:
    """The first items become those that go into tanks, which are their only customers."""
    bulk = BULK_ITEMS.assign(category="Bulk fluids", box=1000, chance=0.0, launch=0, fade=np.inf)
    bulk["supplier"] = (suppliers["lead_time_days"] * suppliers["lateness"]).idxmin()
    items.loc[bulk.index, bulk.columns] = bulk
    return items


def catalogue_tables(
    rng: np.random.Generator, items: pd.DataFrame, suppliers: pd.DataFrame, history: History
) -> Frames:
    discontinued = (7 * items["end"]).where(np.isfinite(items["end"]))
    return {
        "items": items.assign(discontinued_on=history.dates(discontinued)),
        "item_suppliers": _offers(rng, items, suppliers),
        "overrides": _overrides(rng, items, history),
    }


def _offers(rng: np.random.Generator, items: pd.DataFrame, suppliers: pd.DataFrame) -> pd.DataFrame:
    """A fifth of the items have a second, dearer source, and an eighth a price break.

    One in 500 has lost its offers.
    """
    items = items[np.arange(len(items)) % 500 != 250]
    boxed = items["box"].where(items["box"] > 1)
    usual = items.assign(
        unit_price=items["unit_cost"],
        min_order_qty=boxed,
        order_multiple=boxed,
        purchase_unit=pd.Series("box", boxed.dropna().index).mask(boxed >= 1000, "tote"),
        units_per_purchase_unit=boxed,
        preferred=True,
    )
    second = usual[rng.random(len(usual)) < 0.2]
    second = second.assign(
        supplier=(second["supplier"] + 1) % len(suppliers),
        unit_price=(second["unit_price"] * rng.uniform(1.05, 1.3, len(second))).round(2),
        preferred=False,
    )
    bulk = usual[usual["chance"] > 0].iloc[::8]
    bulk = bulk.assign(
        min_order_qty=bulk["box"] * np.ceil(10 * bulk["per_line"] / bulk["box"] + 1),
        unit_price=(0.92 * bulk["unit_price"]).round(2),
    )
    terms = suppliers[["supplier_id", "lead_time_days"]]
    return pd.concat([usual, second, bulk]).sort_index(kind="stable").join(terms, on="supplier")


def _overrides(rng: np.random.Generator, items: pd.DataFrame, history: History) -> pd.DataFrame:
    """Four kinds of decision in turn, on one item in 150. The last is for a week to come."""
    decisions = pd.DataFrame(
        [
            {"demand_factor": 1.5, "note": "New maintenance contract"},
            {"reorder_point": 20, "order_up_to": 40, "note": "Stock promised to a key account"},
            {"hold": True, "note": "Quality complaint open with the supplier"},
            {"demand_factor": 2.0, "note": "Overhaul at a customer's plant", "is_ahead": True},
        ]
    )
    chosen = items["item_id"].iloc[7::150].reset_index(drop=True)
    count = len(chosen)
    rows = decisions.iloc[np.arange(count) % len(decisions)].reset_index(drop=True)
    is_ahead = rows["is_ahead"].notna()
    return rows.assign(
        item_id=chosen,
        starts_on=history.dates(DAYS + np.where(is_ahead, 7, -rng.integers(3, 45, count))),
        ends_on=history.dates(DAYS + np.where(is_ahead, 13, rng.integers(20, 120, count))),
        author=pick(rng, BUYERS, count),
    )
