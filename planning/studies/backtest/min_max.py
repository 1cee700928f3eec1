"""The plain rule that a backtest sets beside the plan."""

import numpy as np
import pandas as pd
from scipy.special import ndtri

from planning.purchasing.rounding import round_up
from planning.purchasing.rows import locate, pick
from planning.series.calendar import next_working_day
from planning.series.periods import PERIOD_DAYS, period_edges, periods_per_year
from planning.settings.purchasing import Period
from planning.studies.backtest.shelves import PAST_DAYS, Market, Shelves

SMALLEST_STEP = 0.001
"""For an item that is not bought in whole units."""


def min_max_levels(
    market: Market, points: pd.DataFrame, day: int, period: Period
) -> tuple[np.ndarray, np.ndarray]:
    """The minimum and maximum of each row of a plan's `reorder_points`, whose terms it shares.

    The minimum is last year's mean demand over the quoted lead time and the review period, plus
    z standard deviations. The maximum adds the mean demand of one review period.
    """
    length = PERIOD_DAYS[period]
    edges = period_edges(market.timeline.morning(day), period, int(periods_per_year(period)))
    edges = (edges - edges[-1]).astype(int) + PAST_DAYS + day
    demand = np.add.reduceat(market.demand[:, : edges[-1]], edges[:-1], axis=1)
    demand = demand[market.rows.find(points), demand.any(axis=0).argmax() :]
    review = (points["cover_days"] - points["lead_time_days"]).to_numpy() / length
    cover = points["quoted_lead_time_days"].fillna(0).to_numpy() / length + review
    safety = ndtri(points["service_level"].to_numpy()) * demand.std(axis=1) * np.sqrt(cover)
    minimum = np.maximum(demand.mean(axis=1) * cover + safety, 0.0)
    return minimum, minimum + demand.mean(axis=1) * review


def min_max_lines(shelves: Shelves, points: pd.DataFrame, day: int, period: Period) -> pd.DataFrame:
    """What the rule orders, from the plan's supplier and by that offer's minimum and multiple."""
    market = shelves.market
    points = points[points["buying"] == "active"]
    minimum, maximum = min_max_levels(market, points, day, period)
    position = (shelves.net(day) + shelves.on_order)[market.rows.find(points)]
    due = position < minimum
    lines, need = points[due], (maximum - position)[due]

    offers, suppliers = market.truth["item_suppliers"], market.truth["suppliers"]
    offers = offers.sort_values("min_order_qty", na_position="first", kind="stable")
    offer = locate(lines, offers, ["item_id", "supplier_id"])
    whole = (market.demand[market.rows.find(lines), : PAST_DAYS + day] % 1 == 0).all(axis=1)
    step = pick(offers["order_multiple"], offer)
    step = np.where(np.isnan(step), np.where(whole, 1.0, SMALLEST_STEP), step)
    weekdays = pick(suppliers["order_days"], locate(lines, suppliers, ["supplier_id"]), None)
    today = market.timeline.dates(np.full(len(lines), day))
    return lines[["item_id", "location_id", "supplier_id"]].assign(
        quantity=round_up(np.fmax(need, pick(offers["min_order_qty"], offer)), step),
        order_on=next_working_day(today, weekdays).astype("datetime64[s]"),
        quote=lines["quoted_lead_time_days"],
    )
