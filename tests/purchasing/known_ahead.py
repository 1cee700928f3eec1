"""Rows about what is known ahead, for items that sell about 10 a day."""

import zlib

import numpy as np

from tests.purchasing.company import count, day, offer, plan

PAST_STARTS = (-350, -280, -210, -140, -70)


def daily(item, factors=(), days=420, rate=10):
    """Poisson demand, times each of `factors`, which are (first day, last day, factor)."""
    offsets, random = np.arange(-days, 0), np.random.default_rng(zlib.crc32(item.encode()))
    mean = np.full(days, float(rate))
    for first, last, factor in factors:
        mean[(offsets >= first) & (offsets <= last)] *= factor
    sold = zip(offsets.tolist(), random.poisson(mean), strict=True)
    return [{"item_id": item, "date": day(on), "quantity": n} for on, n in sold if n]


def span(first, last, item=None, **columns):
    return {"item_id": item, "starts_on": day(first), "ends_on": day(last), **columns}


def booking(item, quantity, due, ordered=-3, **columns):
    dates = {"ordered_on": day(ordered), "due_on": day(due)}
    return {"order_id": f"SO{due}", "item_id": item, "quantity": quantity, **dates, **columns}


def planned(demand, on_hand=0, **tables):
    """Every item is bought from `S` at a week's lead time, unless `tables` say otherwise."""
    ids = sorted({row["item_id"] for row in demand})
    usual = {"item_suppliers": list(map(offer, ids)), "stock": [count(on_hand, i) for i in ids]}
    return plan(demand=demand, **usual | tables)


def weeks(result, item, column="quantity"):
    rows = result["forecasts"]
    return rows.loc[rows["item_id"] == item, column].to_numpy()


def line(result, item):
    return result["purchase_recommendations"].set_index("item_id").loc[item]
