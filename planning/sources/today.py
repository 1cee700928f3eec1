"""Rows of the very day that is planned: a stock list made this morning, and orders just entered."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import chain

import pandas as pd

from planning.errors import InputError
from planning.settings import Settings
from planning.sources.account import Account
from planning.sources.known import first_unseen_day
from planning.sources.typed import typed
from planning.tables import Table
from planning.text.phrases import counted

MOST_REPEATED = 0.2
"""An undated stock list in which more rows than this repeat an item has a column that we missed."""

_DAY = pd.Timedelta(days=1)
_PLACE = ["item_id", "location_id", "bin", "lot", "batch", "serial"]
_GLANCE_ROWS = 10_000
"""Most histories show themselves within so many rows, which spares a look at a million."""
_MISSED = {
    "purchase_orders": "so the plan may order them again",
    "receipts": "so their orders count as still open",
    "stock": "so earlier counts are used",
}
"""The tables whose rows of today matter at once, and what follows from not seeing them."""


def typed_batches(
    table: Table, batches: Iterable[pd.DataFrame], as_of: date, settings: Settings, account: Account
) -> Iterator[pd.DataFrame]:
    """A source's batches of one table, typed. Later rows than `as_of` are still among them."""
    last_seen = pd.Timestamp(first_unseen_day(as_of, settings.input.include_today)) - _DAY
    if table.name == "stock":
        batches = _dated(table, iter(batches), last_seen, account)
    rows = (typed(table, batch, settings.timezone) for batch in batches)
    if settings.input.include_today or table.name not in _MISSED:
        return rows
    if table.name == "stock":
        return _noting_today(table, _counted_this_morning(rows, as_of, account), as_of, account)
    return _noting_today(table, rows, as_of, account)


def _dated(
    table: Table, batches: Iterator[pd.DataFrame], day: pd.Timestamp, account: Account
) -> Iterator[pd.DataFrame]:
    """A stock list with no dates is the stock as it stands."""
    for batch in batches:
        if "date" not in batch and len(batch):
            key = [name for name in table.key if name in batch]
            if key and (repeated := batch.duplicated(key)).mean() > MOST_REPEATED:
                raise InputError(
                    f"stock has no date, and lists {batch[key[0]][repeated].astype('str').min()} "
                    "and others more than once. Under [input.columns.stock] in the settings, name "
                    "the column that tells those rows apart as date, location_id or bin."
                )
            account.note(
                "stock has no date, so it is taken as it stands now. If a column says when it was "
                "counted, name it in input.columns.stock.date."
            )
            batch = batch.assign(date=day)
        yield batch


def _counted_this_morning(
    batches: Iterator[pd.DataFrame], as_of: date, account: Account
) -> Iterator[pd.DataFrame]:
    """In a list with one date per item and location, today's date means before today's business.

    In a history it means the day's end, which is not known yet.
    """
    today, held = pd.Timestamp(as_of), []
    for batch in batches:
        held.append(batch)
        if _is_history(batch.head(_GLANCE_ROWS)) or _is_history(batch):
            break
    else:
        stock = pd.concat(held, ignore_index=True)
        is_today = stock["date"] == today
        if is_today.sum() > (stock["date"] > today).sum() and not _is_history(stock):
            account.note(
                f"stock is dated {as_of}, and is taken as it stood that morning. If it was "
                "exported during the day's business, set input.include_today = true."
            )
            held = [stock.assign(date=stock["date"].mask(is_today, today - _DAY))]
    yield from chain(held, batches)


def _is_history(stock: pd.DataFrame) -> bool:
    if stock["date"].nunique() < 2:
        return False
    counts = stock[[*_PLACE, "date"]].dropna(subset="date").drop_duplicates()
    return bool(counts.duplicated(_PLACE).any())


def _noting_today(
    table: Table, batches: Iterator[pd.DataFrame], as_of: date, account: Account
) -> Iterator[pd.DataFrame]:
    """Say so if the table ends with rows of today. One that goes on is being replayed."""
    today, before, of_today, later = pd.Timestamp(as_of), 0, 0, 0
    for batch in batches:
        days = batch[table.dated_by]
        before += int((days < today).sum())
        of_today += int((days == today).sum())
        later += int((days > today).sum())
        yield batch
    if later and not before:
        account.note(
            f"No row of {table.name} is dated before {as_of}, so none is seen. If that is a "
            "surprise, check the order of day and month in its dates."
        )
    if of_today and not later:
        account.note(
            f"{table.name} has {counted(of_today, 'row')} dated {as_of}, which a plan for that "
            f"morning does not see, {_MISSED[table.name]}. For a run in the daytime, set "
            "input.include_today = true."
        )
