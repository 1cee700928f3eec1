"""What a replay of daily totals means for the lines that were sold and the orders placed."""

import numpy as np
import pandas as pd

from planning.inventory.simulation import TOLERANCE, Replay
from planning.purchasing.network.links import at_end
from planning.purchasing.rows import days_after, locate, pick, total
from planning.studies.backtest.copies import copy_of
from planning.studies.backtest.shelves import Market
from planning.studies.backtest.summary import Tally


def lines_served(replay: Replay, market: Market) -> Tally:
    """Each row's demand lines that were served whole and at once. A day's lines take turns."""
    lines, (rows, days) = market.truth["demand"], replay.demand.shape
    row, day = market.rows.find(lines), days_after(lines["date"], market.timeline.start).astype(int)
    is_replayed = (row >= 0) & (day >= 0) & (day < days)
    row, day = row[is_replayed], day[is_replayed]
    up_to = lines["quantity"][is_replayed].groupby(row * days + day).cumsum().to_numpy()
    missed = replay.missed[row, day]
    is_served = (missed < TOLERANCE) | (up_to <= replay.demand[row, day] - missed + TOLERANCE)
    return Tally(total(is_served, row, rows), total(np.ones(len(row)), row, rows))


def transfers_received(shipped: list[pd.DataFrame], market: Market) -> Tally:
    """The transfer lines that were sent to each row in the replay."""
    lines = (at_end(each, "to").assign(quantity=1.0) for each in shipped)
    counts = (market.by_day(each, "shipped_on").sum(axis=1) for each in lines)
    return Tally(sum(counts, np.zeros(len(market.rows))))


def order_costs(replay: Replay, subjects: pd.DataFrame, market: Market) -> np.ndarray:
    """Each row's share of the cost of the orders: one for each day and its `supplier_id`."""
    suppliers, is_ordered = market.truth["suppliers"], replay.ordered > 0
    supplier = locate(subjects, suppliers, ["supplier_id"])
    lines = (
        pd.DataFrame(is_ordered).groupby([supplier, copy_of(subjects["item_id"])]).transform("sum")
    )
    shares = (is_ordered / np.maximum(lines.to_numpy(), 1)).sum(axis=1)
    return shares * np.nan_to_num(pick(suppliers["order_cost"], supplier))
