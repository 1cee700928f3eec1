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

_KEY = ["item_id", "location_id"]

Points = list[list[float | None]]


def item_charts(
    plan: PublishedPlan, stocks: pd.DataFrame, purchases: pd.DataFrame
) -> list[dict[str, Any]]:
    """A chart for each of `stocks`, which are rows of `reorder_points`.

    Stock is projected as `planned` and, where the plan has lines, `unaided`: with no new order,
    and with each open line on the day that it is expected, if on any.
    """
    ids, today = stocks["item_id"].unique(), pd.Timestamp(plan.as_of)
    histories = _histories(plan, ids, "demand")
    forecasts = _by_stock(_with_range(plan.table("forecasts", ids), stocks), "period_start", today)
    awaited = plan.table("open_orders", ids).dropna(subset="expected_on")
    is_chased = awaited["needed_on"].notna()
    left_alone = _arrivals(awaited[~is_chased], "expected_on", today)
    distant = _arrivals(awaited[is_chased], "expected_on", today)
    proposed = _arrivals(purchases, "expected_on", today)
    bought = _arrivals(purchases[purchases["action"] == "order"], "order_on", today)
    charts = []
    for stock in stocks.itertuples():
        key = (stock.item_id, stock.location_id)
        forecast, net = forecasts[key], stock.on_hand - stock.backordered
        chart = {
            "history": histories.get(key, []),
            "forecast": _rounded(forecast),
            "position": project_stock(stock.position, forecast, bought[key]),
            "planned": project_stock(net, forecast, left_alone[key] + proposed[key]),
        }
        if proposed[key]:
            chart["unaided"] = project_stock(net, forecast, left_alone[key] + distant[key])
        charts.append(chart)
    return charts


def site_charts(plan: PublishedPlan, visits: pd.DataFrame) -> list[dict[str, Any]]:
    histories = _histories(plan, visits["site_id"], "level")
    return [{"history": histories.get((site, None), [])} for site in visits["site_id"]]


def project_stock(on_hand: float, forecast: list[tuple], arrivals: list[tuple]) -> Points:
    """Stock less backorders, to the end of the forecast. What is overdue arrives today."""
    starts, means = np.array(forecast)[:, :2].T
    edges = np.append(starts, 2 * starts[-1] - starts[-2])
    steps = [(day, 0.0) for day in edges]
    for day, quantity in arrivals:
        if day < edges[-1]:
            steps += [(max(day, 0), 0.0), (max(day, 0), quantity)]
    days, received = np.array(sorted(steps, key=lambda step: step[0])).T
    used = np.interp(days, edges, np.append(0, means.cumsum()))
    return _rounded(np.column_stack([days, on_hand + received.cumsum() - used]))


def _with_range(forecasts: pd.DataFrame, stocks: pd.DataFrame) -> pd.DataFrame:
    """Plans stored without `low` and `high` get a gamma's, with the forecast's mean and error."""
    charted = forecasts[[*_KEY, "period_start", "quantity", "low", "high"]]
    rows = charted.merge(stocks[[*_KEY, "forecast_error"]])
    mean, error = rows["quantity"], rows.pop("forecast_error")
    shape = ((mean / error) ** 2).clip(1e-3, 1e6).fillna(1e6)
    low, high = (gammaincinv(shape, chance) * mean / shape for chance in RANGE)
    return rows.fillna({"low": np.minimum(low, mean), "high": np.maximum(high, mean)})


def _arrivals(rows: pd.DataFrame, day: str, today: pd.Timestamp) -> dict[tuple, list[tuple]]:
    return _by_stock(rows[[*_KEY, day, "quantity"]], day, today)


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
