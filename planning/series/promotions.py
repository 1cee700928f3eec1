"""How far each row of a panel is exposed to promotions, period by period.

Days count from `as_of`: −1 is yesterday.
"""

from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from planning.kernels import kernel
from planning.series.days import Days
from planning.tables.frames import Frames

DIP_WEEKS = 3
"""The weeks after a promotion in which demand may differ from the usual."""

LATELY_DAYS, USUALLY_DAYS = 7.0, 120.0
"""The half-lives of the two memories of how much an item has been promoted."""


class Spans(NamedTuple):
    """A promotion on one row. They are sorted by row and kind, and then the strongest first."""

    row: np.ndarray
    kind: np.ndarray
    """The place in `kinds`."""
    first: np.ndarray
    end: np.ndarray
    """The day after the last."""
    discount: np.ndarray
    """0 where none is given."""
    reach: np.ndarray
    kinds: np.ndarray
    """Their names; "" for a promotion of no kind."""

    def of_rows(self, rows: np.ndarray) -> "Spans":
        """Those of the sorted `rows` alone, which are numbered anew."""
        kept = np.isin(self.row, rows)
        others = (column[kept] for column in self[1:-1])
        return Spans._make([np.searchsorted(rows, self.row[kept]), *others, self.kinds])


class Exposure(NamedTuple):
    """A piece for each span and period that meet. Of one kind, only the strongest span counts."""

    span: np.ndarray
    period: np.ndarray
    share: np.ndarray
    """Of the period's usual demand, on the days of the span."""
    overlap: np.ndarray
    """The mean reach of the other kinds on those days."""
    lately: np.ndarray
    usually: np.ndarray
    """The smoothed share of demand that was promoted before those days."""
    after: np.ndarray
    """`[row, period, DIP_WEEKS]` the share of demand whose promotion ended in each week before."""


def with_heirs(tables: Frames, as_of: date) -> pd.DataFrame:
    """The clean `promotions`, and a replaced item's past ones again for each that succeeds it."""
    promotions, items = tables["promotions"], tables["items"]
    if promotions.empty:
        return promotions
    successor = items.set_index("item_id")["replaced_by"].dropna()
    yesterday = pd.Timestamp(as_of) - pd.Timedelta(days=1)
    parts, passed = [promotions], promotions[promotions["starts_on"] <= yesterday]
    while len(passed := passed[passed["item_id"].isin(successor.index)]):
        heirs, ends = passed["item_id"].map(successor), passed["ends_on"].clip(upper=yesterday)
        parts.append(passed := passed.assign(item_id=heirs, ends_on=ends))
    return pd.concat(parts, ignore_index=True)


def spans_of(
    promotions: pd.DataFrame, item_id: np.ndarray, location_id: np.ndarray, as_of: date
) -> Spans:
    """The clean `promotions` on the rows that `item_id` and `location_id` name."""
    today = np.datetime64(as_of, "D")
    rows = pd.DataFrame({"item_id": item_id, "place": location_id}, dtype="str")
    pairs = promotions.merge(rows.reset_index(names="row"), on="item_id")
    pairs = pairs[pairs["location_id"].isna() | (pairs["location_id"] == pairs["place"])]
    pairs = pairs[pairs["reach"] != 0]
    kind, kinds = pd.factorize(pairs["kind"].fillna(""), sort=True)
    first, last = (
        (pairs[edge].to_numpy().astype("datetime64[D]") - today).astype(np.int64)
        for edge in ("starts_on", "ends_on")
    )
    discount, reach = (
        pairs["discount"].fillna(0.0).to_numpy(),
        pairs["reach"].fillna(1.0).to_numpy(),
    )
    columns = pairs["row"].to_numpy(), kind, first, last + 1, discount, reach
    order = np.lexsort((last, first, -discount, -reach, kind, columns[0]))
    return Spans._make([*(column[order] for column in columns), np.array(list(kinds), str)])


def is_promoted(spans: Spans, rows: int, edges: np.ndarray) -> np.ndarray:
    """`[row, period]` whether a span meets each of the periods that the days `edges` bound."""
    steps = np.zeros((rows, len(edges)), np.int32)
    np.add.at(steps, (spans.row, np.searchsorted(edges[1:], spans.first, "right")), 1)
    np.add.at(steps, (spans.row, np.searchsorted(edges[:-1], spans.end)), -1)
    return steps.cumsum(axis=1)[:, :-1] > 0


def exposure_to(spans: Spans, rows: int, days: Days, since: int) -> Exposure:
    """The exposure in the periods of `days`. Promotions are remembered from the day `since`."""
    edges, period, share = days.edges, days.period, days.share
    start = min(since, edges[0]) - 7 * DIP_WEEKS
    first, end = (np.clip(day, start, edges[-1]) - start for day in (spans.first, spans.end))
    period = np.append(np.full(edges[0] - start, -1), period)
    share = np.append(np.zeros(edges[0] - start), share)
    most = (period[end - 1] - np.maximum(period[np.minimum(first, end - 1)], 0) + 1)[end > first]
    places, figures = np.empty((2, most.sum()), np.int64), np.zeros((4, most.sum()))
    after = np.zeros((rows, len(edges) - 1, DIP_WEEKS), np.float32)
    offsets = np.searchsorted(spans.row, np.arange(rows + 1))
    count = _expose(
        offsets, spans.kind, first, end, spans.reach, period, share, places, figures, after
    )
    shares, *sums = figures[:, :count]
    overlap, lately, usually = (each / shares for each in sums)
    return Exposure(places[0, :count], places[1, :count], shares, overlap, lately, usually, after)


@kernel
def _expose(
    offsets: np.ndarray,
    kind: np.ndarray,
    first: np.ndarray,
    end: np.ndarray,
    reach: np.ndarray,
    period: np.ndarray,
    share: np.ndarray,
    places: np.ndarray,
    figures: np.ndarray,
    after: np.ndarray,
) -> int:
    """Fill the pieces' `places` and summed `figures`, and `after`. Returns how many there are."""
    count, days = 0, len(period)
    for row in range(len(offsets) - 1):
        reached, promoted, taken = np.zeros(days), np.zeros(days), np.full(days, -1)
        for span in range(offsets[row], offsets[row + 1]):
            for day in range(first[span], end[span]):
                reached[day] += reach[span] * (taken[day] != kind[span])
                promoted[day], taken[day] = min(reached[day], 1.0), kind[span]
        lately, usually = _remembered(promoted, LATELY_DAYS), _remembered(promoted, USUALLY_DAYS)
        _add_aftermath(promoted, period, share, after[row])
        taken = np.full(days, -1)
        for span in range(offsets[row], offsets[row + 1]):
            latest = -1
            for day in range(first[span], end[span]):
                if share[day] > 0 and taken[day] != kind[span]:
                    if period[day] != latest:
                        latest, count = period[day], count + 1
                        places[0, count - 1], places[1, count - 1] = span, latest
                    terms = 1.0, reached[day] - reach[span], lately[day], usually[day]
                    for k in range(len(terms)):
                        figures[k, count - 1] += share[day] * terms[k]
                taken[day] = kind[span]
    return count


@kernel
def _remembered(promoted: np.ndarray, half_life: float) -> np.ndarray:
    """The exponentially weighted mean of the days before each."""
    means, decay, total, weight = np.empty(len(promoted)), 0.5 ** (1 / half_life), 0.0, 1.0
    for day in range(len(promoted)):
        means[day] = total / weight
        total, weight = total * decay + promoted[day] + 1e-30, weight * decay + 1
    return means


@kernel
def _add_aftermath(
    promoted: np.ndarray, period: np.ndarray, share: np.ndarray, after: np.ndarray
) -> None:
    """Demand is in week k of an aftermath if it was last promoted in the k-th week before."""
    ended = -7 * DIP_WEEKS
    for day in range(1, len(promoted)):
        ended = day if promoted[day] < promoted[day - 1] else ended
        if share[day] > 0 and day - ended < 7 * DIP_WEEKS:
            most = promoted[day]
            for ago in range(1, min(7 * DIP_WEEKS, day) + 1):
                if promoted[day - ago] > most:
                    after[period[day], (ago - 1) // 7] += share[day] * (promoted[day - ago] - most)
                    most = promoted[day - ago]
