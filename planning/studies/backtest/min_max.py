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
    z standard deviations. The maximum adds the mean demand of one review period. A hub's are for
    its whole echelon, and a branch waits for a transfer instead.
    """
    length = PERIOD_DAYS[period]
    edges = period_edges(market.timeline.morning(day), period, int(periods_per_year(period)))
    edges = (edges - edges[-1]).astype(int) + PAST_DAYS + day
    demand = np.add.reduceat(market.demand[:, : edges[-1]], edges[:-1], axis=1)
    demand = market.links.tree.over_echelon(demand)
    demand = demand[market.rows.find(points), demand.any(axis=0).argmax() :]
    review = (points["cover_days"] - points["lead_time_days"]).to_numpy() / length
    quote = points["quoted_lead_time_days"].mask(
        points["supplied_by"].notna(), points["lead_time_days"]
    )
    cover = quote.fillna(0).to_numpy() / length + review
    safety = ndtri(points["service_level"].to_numpy()) * demand.std(axis=1) * np.sqrt(cover)
    minimum = np.maximum(demand.mean(axis=1) * cover + safety, 0.0)
    return minimum, minimum + demand.mean(axis=1) * review


def min_max_refills(
    shelves: Shelves, points: pd.DataFrame, day: int, period: Period
) -> pd.DataFrame:
    """What the rule asks each hub to send. It never moves stock sideways or back."""
    lines = _due(shelves, points[points["buying"] == "transfer"], day, period)
    arrives = shelves.market.timeline.dates(day + lines["lead_time_days"].to_numpy())
    return lines[["item_id"]].assign(
        from_location_id=lines["supplied_by"],
        to_location_id=lines["location_id"],
        quantity=round_up(lines["need"], lines["step"]),
        expected_on=arrives.astype("datetime64[s]"),
    )


def _due(shelves: Shelves, points: pd.DataFrame, day: int, period: Period) -> pd.DataFrame:
    """The `points` that are below their minimum, with their `need` and its finest `step`."""
    market, tree = shelves.market, shelves.market.links.tree
    minimum, maximum = min_max_levels(market, points, day, period)
    row = market.rows.find(points)
    position = tree.over_echelon(shelves.net(day) + shelves.on_order)[row]
    fractions = tree.over_echelon((market.demand[:, : PAST_DAYS + day] % 1 != 0).any(axis=1))
    step = np.where(fractions[row] > 0, SMALLEST_STEP, 1.0)
    return points.assign(need=maximum - position, step=step)[position < minimum]


def min_max_lines(shelves: Shelves, points: pd.DataFrame, day: int, period: Period) -> pd.DataFrame:
    """What the rule orders, from the plan's supplier and by that offer's minimum and multiple."""
    market, lines = shelves.market, _due(shelves, points[points["buying"] == "active"], day, period)
    offers, suppliers = market.truth["item_suppliers"], market.truth["suppliers"]
    offers = offers.sort_values("min_order_qty", na_position="first", kind="stable")
    offer = locate(lines, offers, ["item_id", "supplier_id"])
    step = pick(offers["order_multiple"], offer)
    step = np.where(np.isnan(step), lines["step"], step)
    weekdays = pick(suppliers["order_days"], locate(lines, suppliers, ["supplier_id"]), None)
    today = market.timeline.dates(np.full(len(lines), day))
    return lines[["item_id", "location_id", "supplier_id"]].assign(
        quantity=round_up(np.fmax(lines["need"], pick(offers["min_order_qty"], offer)), step),
        order_on=next_working_day(today, weekdays).astype("datetime64[s]"),
        quote=lines["quoted_lead_time_days"],
    )
