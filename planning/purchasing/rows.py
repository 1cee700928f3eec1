"""Line up the rows of input tables with the items and locations being planned."""

from collections.abc import Callable, Iterator
from datetime import date
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

ABSENT = -1


def locate(wanted: pd.DataFrame, known: pd.DataFrame, key: list[str]) -> np.ndarray:
    """For each row of `wanted`, the place of the row of `known` with its `key`, or `ABSENT`."""
    if wanted.empty or known.empty:
        return np.full(len(wanted), ABSENT)
    codes = np.zeros(len(wanted) + len(known), np.int64)
    for column in key:
        both = pd.concat([known[column], wanted[column]], ignore_index=True)
        code, values = pd.factorize(both, use_na_sentinel=False)
        codes = codes * len(values) + code
    distinct, first = np.unique(codes[: len(known)], return_index=True)
    return pick(first, pd.Index(distinct).get_indexer(codes[len(known) :]), ABSENT)


def pick(values: ArrayLike, places: np.ndarray, default: object = np.nan) -> np.ndarray:
    """`values` at `places`, and `default` where the place is `ABSENT`."""
    values = np.asarray(values)
    return np.append(values, np.array([default], values.dtype))[places]


def total(values: ArrayLike, places: np.ndarray, size: int) -> np.ndarray:
    """The sum of the `values` that belong to each of `size` places."""
    return np.bincount(places + 1, np.asarray(values, float), size + 1)[1:].astype(float)


def greatest(values: ArrayLike, places: np.ndarray, size: int) -> np.ndarray:
    """The greatest of the `values` that belong to each of `size` places; NaN where none do."""
    found = np.full(size + 1, np.nan)
    np.fmax.at(found, places, np.asarray(values, float))
    return found[:size]


class Ranked:
    """Order statistics of the `values` that belong to each of `size` places."""

    def __init__(self, values: ArrayLike, places: np.ndarray, size: int) -> None:
        values = np.asarray(values, float)
        self.count = np.bincount(places, minlength=size)
        self._sorted = values[np.lexsort((values, places))]
        self._first = self.count.cumsum() - self.count

    def nth(self, rank: np.ndarray | int) -> np.ndarray:
        """Each place's value of that rank, from 0 for the least; NaN where it has too few."""
        is_there = (rank >= 0) & (rank < self.count)
        return pick(self._sorted, np.where(is_there, self._first + rank, ABSENT))

    def largest(self, nth: int) -> np.ndarray:
        """Each place's largest value for 1, the next for 2, and so on."""
        return self.nth(self.count - nth)

    def quantile(self, share: float) -> np.ndarray:
        """Each place's value at that share of the way up, or else the one below."""
        return self.nth(np.floor(share * (self.count - 1)).astype(int))


def days_after(dates: ArrayLike, origin: object) -> np.ndarray:
    """Days from `origin`, which is one date or one per row; NaN where either is null."""
    elapsed = np.asarray(dates, "datetime64[D]") - np.asarray(origin, "datetime64[D]")
    return elapsed / np.timedelta64(1, "D")


def dates_after(origin: date, days: ArrayLike) -> np.ndarray:
    """The inverse of `days_after`: null where `days` is NaN."""
    return np.datetime64(origin, "s") + np.asarray(days, float).astype("timedelta64[D]")


def each_row(frame: pd.DataFrame) -> Iterator[Any]:
    """Like `itertuples`, but a column is unpacked only if it is read. A sentence reads few."""
    column = cache(lambda name: frame[name].tolist())
    return (_Row(column, place) for place in range(len(frame)))


class _Row:
    def __init__(self, column: Callable[[str], list], place: int) -> None:
        self._column, self._place = column, place

    def __getattr__(self, name: str) -> Any:
        return self._column(name)[self._place]


def alerts_about(rows: pd.DataFrame, kind: str, messages: list[str] | str) -> pd.DataFrame:
    """An alert for each item and location of `rows`."""
    subject = {"subject_id": rows["item_id"], "location_id": rows["location_id"]}
    return pd.DataFrame({**subject, "kind": kind, "message": messages})
