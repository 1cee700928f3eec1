"""The demand lines behind a panel's totals."""

from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from planning.series.panel import Panel
from planning.series.rows import positions


class DemandLines(NamedTuple):
    """Those of row i lie from `offsets[i]` to `offsets[i + 1]`, oldest first.

    `time` counts periods from the start of the panel, with the day as a fraction.
    """

    offsets: np.ndarray
    time: np.ndarray
    quantity: np.ndarray

    @classmethod
    def of(cls, row: np.ndarray, time: np.ndarray, quantity: np.ndarray, rows: int) -> Self:
        """From lines in any order. Those of one row and time keep theirs."""
        order = np.argsort(row * (time.max(initial=0) + 1) + time, kind="stable")
        return cls(np.searchsorted(row[order], np.arange(rows + 1)), time[order], quantity[order])


def demand_lines(panel: Panel, demand: pd.DataFrame, items: pd.DataFrame) -> DemandLines:
    """The clean `demand` lines, made to agree with what the forecast learns from.

    A successor inherits lines. Those of a period that was not observed are left out, and those of
    one that was capped are cut in proportion. A period with demand and no line counts as one line.
    """
    edges, periods = panel.edges().astype(np.int64), panel.values.shape[1]
    day = demand["date"].to_numpy().astype("datetime64[D]").astype(np.int64)
    row = _rows(panel, demand["item_id"], demand["location_id"])
    kept = (row >= 0) & (day >= edges[0]) & (day < edges[-1])
    times = np.interp(np.arange(edges[0], edges[-1]), edges, np.arange(periods + 1))
    own = row[kept], times[day[kept] - edges[0]], demand["quantity"].to_numpy()[kept]
    row, time, quantity = _with_inherited(*own, panel, items)

    cell, learned = row * periods + time.astype(np.int64), np.nan_to_num(panel.values).ravel()
    sold = np.bincount(cell, quantity, len(learned))
    is_cut = learned[cell] < sold[cell] * (1 - 1e-9)
    quantity = np.where(is_cut, quantity * learned[cell] / sold[cell], quantity)
    bare, kept = np.flatnonzero((learned > 0) & (sold == 0)), quantity > 0
    return DemandLines.of(
        np.append(row[kept], bare // periods),
        np.append(time[kept], bare % periods),
        np.append(quantity[kept], learned[bare]),
        len(panel),
    )


def _rows(panel: Panel, item_id: pd.Series, location_id: pd.Series) -> np.ndarray:
    """The panel's row for each item and location, or −1."""
    (item, items), (place, places) = map(pd.factorize, (panel.item_id, panel.location_id))
    found = positions(pd.Index(items), item_id), positions(pd.Index(places), location_id)
    keys = np.where(np.minimum(*found) < 0, -1, found[0] * len(places) + found[1])
    return pd.Index(item * len(places) + place).get_indexer(keys)


def _with_inherited(
    row: np.ndarray, time: np.ndarray, quantity: np.ndarray, panel: Panel, items: pd.DataFrame
) -> tuple[np.ndarray, ...]:
    if items["replaced_by"].isna().all():
        return row, time, quantity
    own = items.set_index("item_id").reindex(panel.item_id)
    heir = _rows(panel, own["replaced_by"], pd.Series(panel.location_id))
    factor = own["replacement_factor"].fillna(1.0).to_numpy()
    generations = [(row, time, quantity)]
    while (passes := heir[row] >= 0).any():
        row, time, quantity = heir[row][passes], time[passes], (quantity * factor[row])[passes]
        generations.append((row, time, quantity))
    return tuple(map(np.concatenate, zip(*generations, strict=True)))
