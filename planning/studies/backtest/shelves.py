"""Stock day by day: the market that really was, and the shelves that a buyer would have kept."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from planning.inventory.simulation import Replay, serve
from planning.purchasing.network.links import at_end, places_in_network
from planning.purchasing.network.open_transfers import with_transfers
from planning.purchasing.order_book import order_book
from planning.purchasing.position import KEY
from planning.purchasing.rows import days_after, locate, pick, total
from planning.quality.orders import LINE, ORDER
from planning.series.rows import Rows, list_rows
from planning.settings import Settings
from planning.studies.backtest.timeline import Timeline, joined
from planning.studies.backtest.transfers import Links, within_stock
from planning.tables.frames import Frames
from planning.tables.inputs import MAIN_LOCATION

PAST_DAYS = 366
"""The demand before the start that the plain rule may learn from."""

_OFFER = ["item_id", "supplier_id"]


@dataclass(frozen=True)
class Market:
    """What no buyer could have changed. `truth` holds the clean tables of the last morning.

    `demand[row, day]` begins `PAST_DAYS` before the timeline. `receipts` have their order's
    columns, and `lead_days` where they are its first. `outstanding` was ordered before the timeline
    and is still awaited after it.
    """

    timeline: Timeline
    truth: Frames
    rows: Rows
    demand: np.ndarray
    receipts: pd.DataFrame
    outstanding: np.ndarray
    lost: bool
    links: Links

    @classmethod
    def of(cls, truth: Frames, timeline: Timeline, settings: Settings) -> Self:
        truth = with_transfers(truth)
        ends = (at_end(truth["transfers"], end) for end in ("from", "to"))
        places = pd.concat(lines[KEY] for lines in (truth["purchase_orders"], *ends))
        rows, lines = list_rows(truth, places_in_network(truth, places)), truth["demand"]
        day = days_after(lines["date"], timeline.start) + PAST_DAYS
        demand = _by_day(rows, lines, day, PAST_DAYS + timeline.days)
        orders = truth["purchase_orders"][[*LINE, "supplier_id", "ordered_on"]]
        receipts = truth["receipts"].merge(orders, on=LINE, how="left").sort_values("received_on")
        lead_days = (receipts["received_on"] - receipts["ordered_on"]).dt.days
        receipts["lead_days"] = lead_days.where(~receipts.duplicated(ORDER) & (lead_days >= 0))
        book = order_book(truth, timeline.morning(timeline.days), settings)
        book = book[timeline.before(book["ordered_on"]) & ~book["is_abandoned"]]
        outstanding = total(book["awaited"], rows.find(book), len(rows))
        lost = settings.purchasing.shortage == "lost"
        links = Links.of(rows.ids(), truth)
        return cls(timeline, truth, rows, demand, receipts, outstanding, lost, links)

    @property
    def keys(self) -> pd.DataFrame:
        return self.rows.ids()

    def by_day(self, lines: pd.DataFrame, dated: str) -> np.ndarray:
        """The quantity of `lines` per row and day of the timeline."""
        day = days_after(lines[dated], self.timeline.start)
        return _by_day(self.rows, lines, day, self.timeline.days)

    def lead_days(self, lines: pd.DataFrame) -> np.ndarray:
        """What each order takes: as long as the real one nearest in time, or else its quote."""
        real = self.receipts.dropna(subset=["lead_days", "supplier_id"]).sort_values("ordered_on")
        wanted = lines[_OFFER].assign(ordered_on=lines["order_on"], at=np.arange(len(lines)))
        nearest = pd.merge_asof(
            wanted.sort_values("ordered_on"),
            real[[*_OFFER, "ordered_on", "lead_days"]],
            on="ordered_on",
            by=_OFFER,
            direction="nearest",
        )
        taken = nearest.sort_values("at")["lead_days"].to_numpy(float)
        return np.ceil(np.where(np.isnan(taken), lines["quote"], taken)).astype(np.int64)


def _by_day(rows: Rows, lines: pd.DataFrame, day: np.ndarray, days: int) -> np.ndarray:
    row, totals = rows.find(lines), np.zeros((len(rows), days))
    kept = (row >= 0) & (day >= 0) & (day < days)
    np.add.at(totals, (row[kept], day[kept].astype(int)), lines["quantity"].to_numpy()[kept])
    return totals


class Shelves:
    """One buyer's stock. What was ordered or shipped before the start comes when it really did."""

    def __init__(self, market: Market, opening: np.ndarray) -> None:
        self.market, self.opening = market, opening
        self.demand = market.demand[:, PAST_DAYS:]
        earlier = market.receipts[market.timeline.before(market.receipts["ordered_on"])]
        shipped = market.links.shipped
        in_transit = at_end(shipped[market.timeline.before(shipped["shipped_on"])], "to")
        self.arriving = market.by_day(pd.concat([earlier, in_transit]), "received_on")
        self.on_order = self.arriving.sum(axis=1) + market.outstanding
        self.closing, self.missed, self.ordered = np.zeros((3, *self.demand.shape))
        self.orders: list[pd.DataFrame] = []
        self.transfers: list[pd.DataFrame] = []

    @property
    def replay(self) -> Replay:
        return Replay(self.demand, self.closing, self.missed, self.ordered)

    def net(self, day: int) -> np.ndarray:
        """Stock on hand less backorders on the morning of `day`."""
        return self.closing[:, day - 1] if day else self.opening

    def place(self, lines: pd.DataFrame, until: int) -> None:
        """Order those `lines` whose `order_on` comes before the next review, on day `until`."""
        timeline = self.market.timeline
        lines = lines[days_after(lines["order_on"], timeline.start) < until]
        orders = lines[[*_OFFER, "location_id", "quantity"]].assign(
            order_id=f"backtest-{until}-" + lines["location_id"],
            ordered_on=lines["order_on"],
            due_on=lines["order_on"] + pd.to_timedelta(np.ceil(lines["quote"]), "D"),
            received_on=lines["order_on"] + pd.to_timedelta(self.market.lead_days(lines), "D"),
        )
        ordered = self.market.by_day(orders, "ordered_on")
        self.ordered += ordered
        self.on_order += ordered.sum(axis=1)
        self.arriving += self.market.by_day(orders, "received_on")
        self.orders.append(orders)

    def send(self, lines: pd.DataFrame, today: int) -> None:
        """Ship the transfer `lines` this morning, as far as the goods are there."""
        if lines.empty:
            return
        market, morning = self.market, pd.Timestamp(self.market.timeline.morning(today))
        source, to = (market.rows.find(at_end(lines, end)) for end in ("from", "to"))
        there = self.net(today) + self.arriving[:, today]
        quantity = within_stock(lines["quantity"].to_numpy(), source, there)
        sent = lines[["item_id", "from_location_id", "to_location_id"]].assign(
            transfer_id=f"backtest-{today}",
            quantity=quantity,
            requested_on=morning,
            shipped_on=morning,
            received_on=lines["expected_on"],
        )
        self.on_order += total(quantity, to, len(there)) - total(quantity, source, len(there))
        self.arriving += market.by_day(at_end(sent, "to"), "received_on")
        self.arriving -= market.by_day(at_end(sent, "from"), "shipped_on")
        self.transfers.append(sent[quantity > 0])

    def run(self, first: int, until: int) -> None:
        """Goods arrive in the morning, and then the day's demand draws on them."""
        for day in range(first, until):
            self.on_order -= self.arriving[:, day]
            available = self.net(day) + self.arriving[:, day]
            self.closing[:, day], self.missed[:, day] = serve(
                available, self.demand[:, day].copy(), self.market.lost
            )

    def records(self, valid: Frames, today: int) -> Frames:
        """The tables with this buyer's stock, supply and sales in place of the company's."""
        timeline = self.market.timeline
        orders, receipts, stock = valid["purchase_orders"], valid["receipts"], valid["stock"]
        orders = orders[timeline.before(orders["ordered_on"])]
        awaited = locate(receipts, orders, ORDER) >= 0
        real = {
            "purchase_orders": orders,
            "receipts": receipts[awaited | timeline.before(receipts["received_on"])],
            "stock": stock[days_after(stock["date"], timeline.start) < -1],
        }
        own = dict.fromkeys(real, self.orders) | {"stock": self._counts(today)}
        moved = valid["transfers"]
        real["transfers"] = moved[timeline.before(moved["shipped_on"].fillna(moved["received_on"]))]
        own["transfers"] = self.transfers
        tables = {name: joined(name, real[name], own[name]) for name in real}
        return valid | tables | {"demand": self._sales(valid["demand"])}

    def _counts(self, today: int) -> list[pd.DataFrame]:
        """A count on the eve of each review, wherever there has been stock or demand by then."""
        timeline, keys = self.market.timeline, self.market.keys
        counts, in_use = [], np.zeros(len(keys), dtype=bool)
        for day in timeline.reviews[timeline.reviews <= today]:
            net = self.net(day)
            in_use |= (net != 0) | self.market.demand[:, : PAST_DAYS + day].any(axis=1)
            stock = {"on_hand": np.maximum(net, 0.0), "backordered": np.maximum(-net, 0.0)}
            counts.append(keys.assign(date=timeline.dates(day - 1), **stock)[in_use])
        return counts

    def _sales(self, lines: pd.DataFrame) -> pd.DataFrame:
        """Demand that was lost leaves no line."""
        if not self.market.lost:
            return lines
        row = self.market.rows.find(lines.fillna({"location_id": MAIN_LOCATION}))
        day = days_after(lines["date"], self.market.timeline.start).astype(int)
        cell = np.where((row >= 0) & (day >= 0), row * self.demand.shape[1] + day, -1)
        share = 1 - self.missed / np.where(self.demand > 0, self.demand, 1.0)
        served = np.where(lines["quantity"] > 0, pick(share.ravel(), cell, 1.0), 1.0)
        return lines.assign(quantity=lines["quantity"] * served)[served > 0]


def company_replay(market: Market, opening: np.ndarray) -> Replay | None:
    """The company's own stock: moved by its receipts and sales, and put right at each count.

    None if the span has neither receipts nor counts.
    """
    truth, timeline = market.truth, market.timeline
    counts = truth["stock"]
    counts = counts.assign(quantity=counts["on_hand"] - counts["backordered"])
    counted, level = (market.by_day(part, "date") for part in (counts.assign(quantity=1), counts))
    shelves = Shelves(market, opening)
    shelves.arriving = market.by_day(market.receipts, "received_on")
    if not (shelves.arriving.any() or counted[:, :-1].any()):
        return None
    shelves.arriving -= market.by_day(truth["netted"], "date")
    orders = truth["purchase_orders"]
    placed = orders[~orders["status"].isin(["draft", "cancelled"])]
    shelves.ordered = market.by_day(placed, "ordered_on")
    for day in range(timeline.days):
        shelves.run(day, day + 1)
        shelves.closing[:, day] = np.where(counted[:, day], level[:, day], shelves.closing[:, day])
    return shelves.replay
