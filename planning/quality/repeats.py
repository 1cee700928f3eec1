"""Demand that was loaded more than once, as by overlapping exports.

Equal lines are ordinary, so no line is judged alone. What gives a second load away is that over a
span of days nearly every distinct line is there an even number of times. Each shard counts its
lines in a tally, and the spans are found in the sum of the tallies, so shards change nothing.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planning.quality.log import IssueLog
from planning.tables.frames import conform
from planning.tables.records import ALERTS

RULE = "loaded_twice"
"""The rule in `data_issues`, and the kind of alert."""

LOADED_SHARE = 0.98
"""Of the lines in a span that was loaded k times, the share that are there a multiple of k times.
The rest were entered or changed between the loads."""

SPAN_PENALTY = 14.0
"""The log-likelihood ratio that a span must reach: odds of a million to one, or about 21 lines."""

SURE_SHARE = 0.95
"""Copies are set aside only where this share of lines is repeated, and most name their order.
If this share is for one unit, the source may write a line per unit, of goods sold in pairs."""

_SAME_TEXT = ("item_id", "order_id", "customer_id", "location_id")
"""With the date and quantity, these make lines equal. A later export may differ in the rest."""
_CELL = ["location_id", "date", "times"]


@dataclass(frozen=True)
class Repeat:
    """From `first` to `last`, at one location or at all, `lines` lines were loaded `times` over."""

    location_id: str | None
    first: pd.Timestamp
    last: pd.Timestamp
    times: int
    lines: int
    sure: bool

    def covers(self, rows: pd.DataFrame) -> np.ndarray:
        within = rows["date"].between(self.first, self.last)
        if self.location_id is not None:
            within &= rows["location_id"] == self.location_id
        return within.to_numpy()


def tally_lines(lines: pd.DataFrame) -> pd.DataFrame:
    """By location, date and the `times` that a line is there: the number of `distinct` lines.

    `lines` are in order. Of the distinct lines, `negative` counts the returns, and `units` those
    for one unit. Of the repeated ones, `named` counts those with an order id, and `informative`
    adds those that differ from the item's line before: two equal standing orders, day after day,
    are no sign of a second load.
    """
    starts, times = _equal_runs(lines)
    quantity = lines["quantity"].to_numpy()[starts]
    repeated = np.flatnonzero(times > 1)
    rows, before = starts[repeated], np.maximum(repeated - 1, 0)
    named = lines["order_id"].take(rows).notna().to_numpy()
    habitual = (
        (repeated > 0)
        & (quantity[repeated] == quantity[before])
        & (times[repeated] == times[before])
        & _equal(lines["item_id"], rows, starts[before])
    )
    place, places = lines["location_id"].factorize()
    day, days = pd.factorize(lines["date"].to_numpy())
    width = times.max(initial=0) + 1
    cell, cells = pd.factorize((place * len(days) + day)[starts] * width + times)
    counted = {
        "distinct": cell,
        "negative": cell[quantity < 0],
        "units": cell[np.abs(quantity) == 1],
        "named": cell[repeated[named]],
        "informative": cell[repeated[named | ~habitual]],
    }
    place, day, times = np.unravel_index(cells, (max(len(places), 1), max(len(days), 1), width))
    counts = {name: np.bincount(own, minlength=len(cells)) for name, own in counted.items()}
    return pd.DataFrame({"location_id": places[place], "date": days[day], "times": times, **counts})


def find_repeats(tally: pd.DataFrame) -> list[Repeat]:
    """The spans in the stacked tallies of all shards: the company's, then single locations'.

    A line that is there a multiple of k times adds log(p / q) to the case for k loads, and any
    other adds log((1 − p) / (1 − q)). Here p is `LOADED_SHARE`, and q is 1 / k or the share on
    ordinary days, whichever is greater. A span's sum must exceed `SPAN_PENALTY`.
    """
    if not tally["informative"].any():
        return []
    tally = tally.groupby(_CELL, as_index=False).sum()
    repeats = _repeats_in(tally, None, SPAN_PENALTY)
    if (places := tally["location_id"].nunique()) > 1:
        penalty = SPAN_PENALTY + np.log(places)
        for repeat in repeats:
            tally = tally[~repeat.covers(tally)]
        for place, own in tally.groupby("location_id"):
            repeats += _repeats_in(own, str(place), penalty)
    return repeats


def without_repeats(lines: pd.DataFrame, repeats: Sequence[Repeat], log: IssueLog) -> pd.DataFrame:
    """Of n equal lines in a span that was surely loaded k times, keep the first ⌈n / k⌉."""
    if not (sure := [repeat for repeat in repeats if repeat.sure]):
        return lines
    loads = np.ones(len(lines), np.int64)
    for repeat in reversed(sure):
        loads[repeat.covers(lines)] = repeat.times
    starts, times = _equal_runs(lines)
    earlier = np.arange(len(lines)) - np.repeat(starts, times)
    copies = earlier * loads >= np.repeat(times, times)
    message = "It is a copy: nearly every line of these days was loaded more than once."
    return log.set_aside("demand", lines, copies, RULE, message)


def repeat_alerts(repeats: Sequence[Repeat]) -> pd.DataFrame:
    """An alert for each span, which says what the plan did about it."""
    return conform(ALERTS, pd.DataFrame([{"kind": RULE, "message": _told(r)} for r in repeats]))


def _told(repeat: Repeat) -> str:
    place = "" if repeat.location_id is None else f" at {repeat.location_id}"
    first, last = f"{repeat.first:%Y-%m-%d}", f"{repeat.last:%Y-%m-%d}"
    days = f"on {first}" if first == last else f"from {first} to {last}"
    often = "twice" if repeat.times == 2 else f"{repeat.times} times"
    found = f"{repeat.lines:,} lines are each there {often}"
    if repeat.sure:
        return (
            f"Sales{place} {days} were loaded {often}: {found}, order number and all. The "
            "duplicates were set aside, so the plan counts each sale once. Have the export "
            "corrected."
        )
    return (
        f"Sales{place} {days} look as if they were loaded {often}: {found}. That is not certain, "
        "so the plan counts them all. If they are duplicates it buys too much: have the export "
        "checked before you order."
    )


def _equal_runs(lines: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Where each run of equal lines starts, and its length. Numbers are compared before text."""
    day, quantity = lines["date"].to_numpy(), lines["quantity"].to_numpy()
    copies = 1 + np.flatnonzero((day[1:] == day[:-1]) & (quantity[1:] == quantity[:-1]))
    for column in _SAME_TEXT:
        copies = copies[_equal(lines[column], copies, copies - 1)]
    starts = np.delete(np.arange(len(lines)), copies)
    return starts, np.diff(starts, append=len(lines))


def _equal(column: pd.Series, these: np.ndarray, those: np.ndarray) -> np.ndarray:
    one, other = column.array.take(these), column.array.take(those)
    return np.asarray(one == other, dtype=bool) | (pd.isna(one) & pd.isna(other))


def _repeats_in(tally: pd.DataFrame, location_id: str | None, penalty: float) -> list[Repeat]:
    """A first search finds the ordinary days, which tell the second how common equal lines are."""
    day, days = tally["date"].factorize(sort=True)
    counts = tally[["times", "distinct", "named", "informative", "units"]]
    times, distinct, named, informative, units = counts.to_numpy().T
    by_count = np.lexsort((times, -distinct, day))
    commonest = times[by_count[np.diff(day[by_count], prepend=-1) > 0]]
    loads = np.union1d(commonest[commonest > 1], [2, 3])
    divides = times[:, None] % loads == 0
    hits, misses = np.zeros((2, len(days), len(loads)))
    np.add.at(hits, day, informative[:, None] * divides)
    np.add.at(misses, day, distinct[:, None] * ~divides)

    state = _likeliest_states(hits, misses, 1 / loads, penalty)
    if not state.any():
        return []
    usual_hits, usual_misses = hits[state == 0].sum(axis=0), misses[state == 0].sum(axis=0)
    usual = (usual_hits + 1 / loads) / (usual_hits + usual_misses + 1)
    state = _likeliest_states(hits, misses, np.clip(usual, 1 / loads, LOADED_SHARE), penalty)

    repeats = []
    for span in np.split(np.arange(len(days)), 1 + np.flatnonzero(np.diff(state))):
        if (load := state[span[0]] - 1) >= 0:
            within = (day >= span[0]) & (day <= span[-1])
            repeated = within & divides[:, load]
            lines = int(distinct[repeated].sum())
            sure = (
                lines >= SURE_SHARE * distinct[within].sum()
                and named[repeated].sum() > lines / 2
                and units[repeated].sum() < SURE_SHARE * lines
            )
            first, last = days[span[0]], days[span[-1]]
            repeats.append(Repeat(location_id, first, last, int(loads[load]), lines, bool(sure)))
    return repeats


def _likeliest_states(
    hits: np.ndarray, misses: np.ndarray, chance: np.ndarray, penalty: float
) -> np.ndarray:
    """Each day's state by Viterbi's algorithm: 0 if ordinary, else 1 + its column of `hits`.

    `hits` and `misses` are `[day, k]`: the lines that are there a multiple of k times, and those
    that are not. On an ordinary day a line hits by `chance`. To begin a span costs `penalty`.
    """
    ratios = hits * np.log(LOADED_SHARE / chance) + misses * np.log(
        (1 - LOADED_SHARE) / (1 - chance)
    )
    running = np.cumsum(np.pad(ratios, ((1, 0), (0, 0))), axis=0)
    state = np.zeros(len(ratios), np.int64)
    if (running - np.minimum.accumulate(running)).max() <= penalty:
        return state
    entry = np.r_[0.0, np.full(len(chance), penalty)]
    states, best, origins = np.arange(len(entry)), -entry, []
    for ratio in np.pad(ratios, ((0, 0), (1, 0))):
        switched = best.max() - entry
        origins.append(np.where(best >= switched, states, best.argmax()))
        best = np.maximum(best, switched) + ratio
    last = best.argmax()
    for day in reversed(range(len(state))):
        state[day], last = last, origins[day][last]
    return state
