"""The series that the page draws. A point is a list that starts with its day; day 0 is `as_of`."""

import json
from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import gammaincinv

from planning.warehouse import PublishedPlan

RANGE = (0.05, 0.95)
"""A period's demand should fall in its forecast range nine times in ten."""

LONGEST_HISTORY_DAYS = 3 * 366
"""No chart goes further back."""

_KEY = ["item_id", "location_id"]

Points = list[list[float | None]]


def item_charts(
    plan: PublishedPlan, stocks: pd.DataFrame, purchases: pd.DataFrame, transfers: pd.DataFrame
) -> list[dict[str, Any]]:
    """A chart for each of `stocks`, which are rows of `reorder_points`.

    Stock is projected as `planned` and, where the plan has lines, `unaided`: with nothing new, and
    with each open line on the day that it is expected, if on any. A hub's includes its branches'.
    """
    ids, today = stocks["item_id"].unique(), pd.Timestamp(plan.as_of)
    histories = _histories(plan, ids, "demand")
    forecasts = _by_stock(_with_range(plan.table("forecasts", ids), stocks), "period_start", today)
    sure, unaided, proposed = (
        _by_stock(moves[[*_KEY, "expected_on", "quantity", "label"]], "expected_on", today)
        for moves in _moves(plan, stocks, purchases, transfers)
    )
    spans = _spans(plan, stocks)
    charts: list[dict[str, Any]] = []
    for stock in stocks.fillna(dict.fromkeys(("downstream", "outbound"), 0.0)).itertuples():
        key = (stock.item_id, stock.location_id)
        net = stock.on_hand - stock.backordered + stock.downstream - stock.outbound
        forecast, tanks = forecasts[key], (stock.cover_days, stock.tank_demand)
        if not forecast:  # The plan's detail has expired.
            charts.append({})
            continue
        chart = {
            "history": histories.get(key, []),
            "forecast": _rounded(forecast),
            "spans": spans[key],
            "arrivals": sure[key] + proposed[key],
            "planned": project_stock(net, forecast, sure[key] + proposed[key], tanks),
        }
        if proposed[key]:
            chart["unaided"] = project_stock(net, forecast, sure[key] + unaided[key], tanks)
        charts.append(chart)
    return charts


def site_charts(plan: PublishedPlan, visits: pd.DataFrame) -> list[dict[str, Any]]:
    past, ahead = (
        _histories(plan, visits["site_id"], name) for name in ("level", "expected_level")
    )
    return [
        {"history": past.get((site, None), []), "expected": ahead.get((site, None), [])}
        for site in visits["site_id"]
    ]


def project_stock(
    on_hand: float, forecast: list[tuple], arrivals: list[tuple], tanks: tuple[float, float]
) -> Points:
    """Stock less backorders, to the end of the forecast. What is overdue arrives today.

    `tanks` are the days over which tank deliveries take stock besides, and how much.
    """
    starts, means = np.array(forecast)[:, :2].T
    edges = np.append(starts, 2 * starts[-1] - starts[-2])
    steps = [(day, 0.0) for day in edges]
    for day, quantity, *_ in arrivals:
        if day < edges[-1]:
            steps += [(max(day, 0), 0.0), (max(day, 0), quantity)]
    days, received = np.array(sorted(steps, key=lambda step: step[0])).T
    used = np.interp(days, edges, np.append(0, means.cumsum()))
    used += np.interp(days, (0, tanks[0]), (0, np.nan_to_num(tanks[1])))
    return _rounded(np.column_stack([days, on_hand + received.cumsum() - used]))


def _moves(
    plan: PublishedPlan, stocks: pd.DataFrame, purchases: pd.DataFrame, transfers: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """What comes in any case, what comes if it is not chased, and what the plan brings or sends."""
    ids = stocks["item_id"].unique()
    orders = plan.table("open_orders", ids).dropna(subset="expected_on")
    orders = orders.assign(label=orders["order_id"])
    coming = plan.table("open_transfers", ids).dropna(subset="expected_on")
    coming = coming.assign(location_id=coming["to_location_id"], label=coming["transfer_id"])
    bought = purchases.assign(label=purchases["order_id"].fillna("this order"))
    received = transfers.assign(location_id=transfers["to_location_id"], label="this transfer")
    sent = transfers.assign(
        location_id=transfers["from_location_id"],
        expected_on=pd.Timestamp(plan.as_of),
        quantity=-transfers["quantity"],
        label="sent",
    )
    moved = pd.concat([received, sent]).merge(stocks[[*_KEY, "downstream", "supplied_by"]])
    is_within = moved["downstream"].notna() & (moved["from_location_id"] != moved["supplied_by"])
    is_chased = orders["needed_on"].notna()
    return (
        pd.concat([orders[~is_chased], coming]),
        orders[is_chased],
        pd.concat([bought, moved[~is_within]]),
    )


def _spans(plan: PublishedPlan, stocks: pd.DataFrame) -> dict[tuple, list[tuple]]:
    """Each stock's promotions and closures, as first day, last day and kind."""
    today, places = pd.Timestamp(plan.as_of), stocks[[*_KEY, "supplier_id"]]
    closures = plan.table("closure_details")
    closures = closures[closures["ends_on"] > today - pd.Timedelta(days=LONGEST_HISTORY_DAYS)]
    is_ours = closures["supplier_id"].isna()
    found = {
        "promotion": (plan.table("promotion_details", stocks["item_id"]), {"on": "item_id"}),
        "supplier_closed": (
            closures[~is_ours & (closures["ends_on"] >= today)],
            {"on": "supplier_id"},
        ),
        "closed": (closures[is_ours], {"how": "cross"}),
    }
    spans = pd.concat(
        places.merge(rows, suffixes=("", "_only"), **join).assign(kind=kind)
        for kind, (rows, join) in found.items()
    )
    only = spans["location_id_only"]
    spans = spans[only.isna() | (only == spans["location_id"])]
    spans = spans.assign(last=(spans["ends_on"] - today).dt.days)
    return _by_stock(spans[[*_KEY, "starts_on", "last", "kind"]], "starts_on", today)


def _with_range(forecasts: pd.DataFrame, stocks: pd.DataFrame) -> pd.DataFrame:
    """Plans stored without `low` and `high` get a gamma's, with the forecast's mean and error."""
    charted = forecasts[[*_KEY, "period_start", "quantity", "low", "high", "booked"]]
    rows = charted.merge(stocks[[*_KEY, "forecast_error"]])
    mean, error = rows["quantity"], rows.pop("forecast_error")
    shape = ((mean / error) ** 2).clip(1e-3, 1e6).fillna(1e6)
    low, high = (gammaincinv(shape, chance) * mean / shape for chance in RANGE)
    return rows.fillna(
        {"booked": 0.0, "low": np.minimum(low, mean), "high": np.maximum(high, mean)}
    )


def _by_stock(rows: pd.DataFrame, day: str, today: pd.Timestamp) -> dict[tuple, list[tuple]]:
    """By item and location, the remaining columns of `rows` as points."""
    points = defaultdict(list)
    for item, location, *point in rows.assign(**{day: (rows[day] - today).dt.days}).to_numpy():
        points[item, location].append(tuple(point))
    return points


def _histories(plan: PublishedPlan, ids: Collection[str], series: str) -> dict[tuple, Points]:
    rows = plan.table("histories", ids)
    return {
        (row.subject_id, row.location_id if series == "demand" else None): _since(row, plan.as_of)
        for row in rows[rows["series"] == series].itertuples()
    }


def _since(history: Any, as_of: date) -> Points:
    first = (history.first_on.date() - as_of).days
    return [[first + day, value] for day, value in json.loads(history.points)]


def _rounded(points: Any) -> Points:
    """Four figures are more than a screen can show, and keep the page small."""
    short = ([float(f"{value:.4g}") for value in point] for point in points)
    return [[int(value) if value.is_integer() else value for value in point] for point in short]
