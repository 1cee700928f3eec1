"""A healthy synthetic company, and the ways in which people spoil one of its rows."""

import numpy as np
import pandas as pd

import planning

TODAY = pd.Timestamp("2026-03-02")
DAYS, YEAR = 420, pd.DateOffset(years=1)


def healthy(seed=0, items=30):
    """A buyer tops each item up every two to four weeks, and suppliers keep their quotes."""
    random = np.random.default_rng(seed)
    ids = [f"I{n:02}" for n in range(items)]
    rate, price = np.exp(random.uniform(-0.5, 3, items)), random.uniform(2, 30, items).round(2)
    lead, supplier = random.choice([7, 14, 21], items), [f"S{n % 3}" for n in range(items)]
    sold = random.poisson(rate[:, None], (items, DAYS))
    dates = pd.date_range(end=TODAY - pd.Timedelta(days=1), periods=DAYS)
    orders, receipts, counts = [], [], []
    for n, item in enumerate(ids):
        every = random.choice([14, 21, 28])
        level, came = np.ceil(rate[n] * (lead[n] + every + 6)), np.zeros(DAYS)
        for placed in range(DAYS - every + random.integers(0, 4), every - 1, -every):
            quantity = sold[n, placed - every : placed].sum()
            line = {"order_id": f"P{n}-{placed}", "item_id": item, "quantity": float(quantity)}
            arrives = placed + lead[n] + random.choice([0, 0, 0, 1, 2])
            due_on = dates[placed] + pd.Timedelta(days=int(lead[n]))
            status = "closed" if arrives < DAYS else "open"
            terms = {"supplier_id": supplier[n], "due_on": due_on, "status": status}
            orders.append(line | terms | {"ordered_on": dates[placed]})
            if arrives < DAYS:
                receipts.append(line | {"received_on": dates[arrives]})
                came[arrives] += quantity
        net = level + sold[n, : placed - every].sum() + (came - sold[n]).cumsum()
        for day in (-31, -1):
            held = {"on_hand": max(net[day], 0), "backordered": max(-net[day], 0)}
            counts.append({"item_id": item, "date": dates[day], **held})
    item, day = np.nonzero(sold)
    offers = {"lead_time_days": lead, "unit_price": price, "min_order_qty": np.ceil(rate * 2)}
    columns = {
        "items": {"item_id": ids, "unit_cost": price, "service_level": 0.95},
        "suppliers": {"supplier_id": ["S0", "S1", "S2"], "min_order_value": 500.0},
        "item_suppliers": {"item_id": ids, "supplier_id": supplier, **offers},
        "demand": {"item_id": np.array(ids)[item], "date": dates[day], "quantity": sold[item, day]},
        "stock": counts,
        "purchase_orders": orders,
        "receipts": receipts,
        "overrides": {"item_id": ids[:2], "reorder_point": np.ceil(rate * (lead + 14))[:2]},
        "exclusions": {"item_id": ids[2:4], "starts_on": dates[100], "ends_on": dates[110]},
    }
    tables = {name: pd.DataFrame(given) for name, given in columns.items()}
    return {
        name: t.astype(dict.fromkeys(t.select_dtypes("number"), float))
        for name, t in tables.items()
    }


def spoilings(tables):
    """Every table, column and way of spoiling it."""
    for name, table in tables.items():
        yield name, None, "copy"
        for column in table.select_dtypes("number"):
            yield from ((name, column, way) for way in ("digit more", "digit less", "sign"))
        for column in table.select_dtypes("datetime"):
            yield from ((name, column, way) for way in ("last year", "next year"))
    yield "purchase_orders", None, "never closed"


def spoil(tables, name, column, way, random):
    """The tables with one row spoiled, mostly a recent one, and the items that it is about."""
    table = tables[name].copy()
    dated = table.select_dtypes("datetime")
    recent = table.index
    if dated.shape[1] and name != "exclusions" and random.random() < 0.75:
        recent = table.index[dated.iloc[:, -1] >= TODAY - pd.Timedelta(days=25)]
    at = random.choice(recent)
    row = table.loc[[at]]
    if way == "copy":
        table = pd.concat([table, row], ignore_index=True)
    elif way == "never closed":
        back = pd.Timedelta(days=int(random.integers(30, 100)))
        dates = row[["ordered_on", "due_on"]] - back
        table = pd.concat([table, row.assign(order_id="X", status="open", **dates)])
    elif "year" in way:
        table.loc[at, column] += YEAR * (1 if way == "next year" else -1)
    else:
        table.loc[at, column] *= {"digit more": 10, "digit less": 0.1, "sign": -1}[way]
        if column != "service_level" and "price" not in column and "cost" not in column:
            table.loc[at, column] = np.round(table.loc[at, column])
    offers = tables["item_suppliers"]
    about = row if "item_id" in row else offers[offers["supplier_id"].isin(row["supplier_id"])]
    return tables | {name: table}, set(about["item_id"])


def plan(tables):
    return planning.plan(tables, as_of=TODAY.date())


def harm(right, spoiled, about, prices):
    """The share of their value by which the other items' orders moved, and the items of `about`
    whose order is off by over a quarter of their reorder point, with nothing to say so."""
    before, after = (_bought(each).reindex(prices.index, fill_value=0) for each in (right, spoiled))
    moved, is_other = (after - before).abs(), ~prices.index.isin(about)
    share = (moved * prices)[is_other].sum() / (before * prices)[is_other].sum()
    level = right["reorder_points"].set_index("item_id")["reorder_point"]
    is_off = moved > 0.25 * np.maximum(level, before) + 1
    return share, set(prices.index[is_off & ~is_other]) - (_named(spoiled) - _named(right))


def _bought(result):
    lines = result["purchase_recommendations"].query("action == 'order'")
    return lines.groupby("item_id")["quantity"].sum()


def _named(result):
    lines = result["purchase_recommendations"]
    return {
        *lines["item_id"][lines["review"].notna()],
        *result["alerts"]["subject_id"],
        *result["data_issues"]["subject_id"],
    }
