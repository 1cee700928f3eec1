"""Past levels, risks, forecasts and order lines against the demand and deliveries that followed.

Days count from tonight, so the past is negative. A span is judged only once it is over.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from planning.distributions.lead_time_demand import INTERVAL
from planning.purchasing.order_book import order_book
from planning.purchasing.position import KEY, stock_arrivals
from planning.purchasing.rows import ABSENT, days_after, greatest, locate, pick, total
from planning.quality.orders import LINE
from planning.scorecard.ledger import Ledger
from planning.scorecard.measures import weekly
from planning.settings import Settings
from planning.tables.frames import Frames

WEEK_DAYS = 7
MOST_TIMES_FORECAST = 20
"""An item counts with at most this multiple of its forecast, so that no one sale sets the bias."""


def score_purchases(
    past: Frames, tables: Frames, as_of: date, settings: Settings
) -> list[pd.DataFrame]:
    """Each measure's weekly figures, from the `past` plans and tonight's clean `tables`."""
    points = _judged(past["reorder_points"], tables["items"])
    places, book = points[KEY].drop_duplicates(), order_book(tables, as_of, settings)

    def ledger(lines: pd.DataFrame, dated: str = "date") -> Ledger:
        row = locate(lines, places, KEY)
        return Ledger(row, days_after(lines[dated], as_of), lines["quantity"])

    def with_days(rows: pd.DataFrame, dated: str = "as_of") -> pd.DataFrame:
        rows = rows.assign(row=locate(rows, places, KEY), day=days_after(rows[dated], as_of))
        return rows[rows["row"] != ABSENT].assign(subject_id=rows["item_id"])

    shelf = _Shelf(
        with_days(points),
        ledger(tables["demand"]),
        ledger(stock_arrivals(tables["receipts"], book, as_of)),
        _transfers(tables["transfers"], places, as_of),
    )
    lines = past["purchase_recommendations"].query("action == 'order'")
    placed = book[book["status"].isin(["open", "closed"]) & ~book["special"]]
    advised = _advised(shelf.points, lines, past["transfer_recommendations"])
    figures = [
        shelf.service(),
        shelf.service_if_followed(advised),
        shelf.stockout_risk(),
        shelf.forecast_bias(),
        _interval_coverage(with_days(past["forecasts"], "period_start"), shelf.demand),
        _lead_time(shelf.points, placed, tables["receipts"], as_of),
    ]
    if len(book):  # Without the table, nothing is known of what was ordered.
        figures.append(_followed(with_days(lines, "order_on"), ledger(placed, "ordered_on")))
    return figures


def _judged(points: pd.DataFrame, items: pd.DataFrame) -> pd.DataFrame:
    """The rows that were to be kept in stock. One that supplies others answers through theirs."""
    suppliers = points[["as_of", "item_id"]].assign(location_id=points["supplied_by"]).dropna()
    is_kept = locate(points, items[items["stocked"].fillna(True)], ["item_id"]) != ABSENT
    is_kept &= locate(points, suppliers, ["as_of", *KEY]) == ABSENT
    return points[is_kept & points["buying"].isin(["active", "transfer"])]


def _transfers(transfers: pd.DataFrame, places: pd.DataFrame, as_of: date) -> Ledger:
    """What came from other locations, less what went to them."""
    ends = (("to_location_id", "received_on", 1), ("from_location_id", "shipped_on", -1))
    moves = pd.concat(
        transfers[["item_id"]].assign(
            location_id=transfers[place], date=transfers[day], quantity=sign * transfers["quantity"]
        )
        for place, day, sign in ends
    ).dropna()
    return Ledger(locate(moves, places, KEY), days_after(moves["date"], as_of), moves["quantity"])


def _advised(points: pd.DataFrame, orders: pd.DataFrame, moves: pd.DataFrame) -> np.ndarray:
    """What each row would have gained had all its lines been ordered, and its transfers made."""

    def at(lines: pd.DataFrame, place: str) -> np.ndarray:
        row = locate(lines.assign(location_id=lines[place]), points, ["as_of", *KEY])
        return total(lines["quantity"], row, len(points))

    return at(orders, "location_id") + at(moves, "to_location_id") - at(moves, "from_location_id")


@dataclass(frozen=True)
class _Shelf:
    """Past rows of `reorder_points`, each with its `row` in the ledgers and its plan's `day`."""

    points: pd.DataFrame
    demand: Ledger
    arrivals: Ledger
    transfers: Ledger

    def __getitem__(self, column: str) -> np.ndarray:
        return self.points[column].to_numpy()

    @property
    def cover_end(self) -> np.ndarray:
        return self["day"] + np.maximum(np.rint(self["cover_days"]), 1)

    def service(self) -> pd.DataFrame:
        """The week's demand against the stock that was really there."""
        end = self["day"] + WEEK_DAYS
        span, entry, asked = self.demand.entries(self["row"], self["day"], end)
        short = asked - self._supply(span, entry, np.inf)
        return self._service("service", end, span, entry, short)

    def service_if_followed(self, advised: np.ndarray) -> pd.DataFrame:
        """The demand between an order's arrival and the cover's end, against the position."""
        end = self.cover_end
        span, entry, asked = self.demand.entries(self["row"], self["day"], end)
        arrival = np.minimum(self["day"] + np.rint(self["lead_time_days"]), end - 1)
        own = self.demand.day[entry] >= arrival[span]
        supply = self["position"] + advised
        owed = self.demand.total(self["row"], self["day"], end) > np.maximum(supply, 0)
        short = (asked - supply[span])[own]
        return self._service("service_if_followed", end, span[own], entry[own], short, owed)

    def stockout_risk(self) -> pd.DataFrame:
        """The risk is stated for doing nothing, so only what was on order then may arrive."""
        end = self.cover_end
        span, entry, asked = self.demand.entries(self["row"], self["day"], end)
        coming = self["on_order"] + np.nan_to_num(self["inbound"])
        was_short = total(asked > self._supply(span, entry, coming[span]), span, len(end)) > 0
        was_short |= self["on_hand"] < self["backordered"]
        return weekly("stockout_risk", self.points, self["stockout_risk"], was_short, end <= 0)

    def forecast_bias(self) -> pd.DataFrame:
        """Forecast over demand, less 1. Each row counts in units of its forecast, or of 1."""
        end, scale = self.cover_end, np.maximum(self["expected_demand"], 1)
        sold = np.minimum(
            self.demand.total(self["row"], self["day"], end) / scale, MOST_TIMES_FORECAST
        )
        means = weekly(
            "forecast_bias", self.points, self["expected_demand"] / scale, sold, end <= 0
        )
        means = means[means["achieved"] > 0]
        return means.assign(promised=0.0, achieved=means["promised"] / means["achieved"] - 1)

    def _supply(self, span: np.ndarray, entry: np.ndarray, most: np.ndarray | float) -> np.ndarray:
        """For each demand line, the morning's net stock and what came by its day, up to `most`."""
        since = self["row"][span], self["day"][span], self.demand.day[entry] + 1
        came = self.arrivals.total(*since) + self.transfers.total(*since)
        if not len(self.arrivals):  # A source with no deliveries: open orders are given credit.
            came = came + self["on_order"][span]
        return (self["on_hand"] - self["backordered"])[span] + np.minimum(came, most)

    def _service(
        self,
        measure: str,
        end: np.ndarray,
        span: np.ndarray,
        entry: np.ndarray,
        short: np.ndarray,
        owed: np.ndarray | bool = False,
    ) -> pd.DataFrame:
        """Each plan's own service measure, from how `short` of each demand line the stock fell."""
        size, rows = self.demand.quantity[entry], len(end)
        lines, units = total(size > 0, span, rows), total(size, span, rows)
        missed, unfilled = total(short > 0, span, rows), total(short.clip(0, size), span, rows)
        by_line, by_unit = (self["service_measure"] == m for m in ("line_fill_rate", "fill_rate"))
        scale = np.maximum(self["expected_demand"], 1)
        weight = np.select(
            [by_line, by_unit], [lines, np.minimum(units / scale, MOST_TIMES_FORECAST)], 1.0
        )
        with np.errstate(invalid="ignore"):
            lost = np.select(
                [by_line, by_unit], [missed / lines, unfilled / units], (missed > 0) | owed
            )
        return weekly(measure, self.points, self["target"], 1 - lost, weight * (end <= 0))


def _interval_coverage(forecasts: pd.DataFrame, demand: Ledger) -> pd.DataFrame:
    """How often the first period's demand lay from `low` to `high`."""
    rows = forecasts.sort_values("day", kind="stable")
    rows = rows.assign(end=rows.groupby(["as_of", "row"])["day"].shift(-1))
    first = rows.drop_duplicates(["as_of", "row"]).query("end <= 0").dropna(subset="high")
    sold = demand.total(*(first[name].to_numpy() for name in ("row", "day", "end")))
    within = (first["low"].round(6) <= sold) & (sold <= first["high"].round(6))
    return weekly("interval_coverage", first, INTERVAL[1] - INTERVAL[0], within)


def _lead_time(
    points: pd.DataFrame, placed: pd.DataFrame, receipts: pd.DataFrame, as_of: date
) -> pd.DataFrame:
    """The days to the first receipt, of the week's orders that should have come by now.

    One that is still open counts with its age.
    """
    first = -greatest(
        -days_after(receipts["received_on"], as_of), locate(receipts, placed, LINE), len(placed)
    )
    is_awaited = (placed["status"] == "open") & (placed["delivered"] == 0) & (len(receipts) > 0)
    took = np.where(is_awaited, 0, first) - placed["placed"].to_numpy()
    monday = placed["ordered_on"] - pd.to_timedelta(placed["ordered_on"].dt.day_of_week, "D")
    orders = placed[[*KEY, "supplier_id"]].assign(week_start=monday, subject_id=placed["item_id"])
    point = locate(orders, points, ["week_start", *KEY, "supplier_id"])
    expected = pick(points["lead_time_days"], point)
    return weekly("lead_time", orders, expected, took, placed["placed"] + expected < 0)


def _followed(lines: pd.DataFrame, ordered: Ledger) -> pd.DataFrame:
    """The share of order lines for which some quantity was ordered within a week of their day."""
    row, end = lines["row"].to_numpy(), lines["day"].to_numpy() + WEEK_DAYS
    since = lines["day"].to_numpy() - days_after(lines["order_on"], lines["as_of"])
    return weekly("advice_followed", lines, np.nan, ordered.total(row, since, end) > 0, end <= 0)
