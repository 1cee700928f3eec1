"""The figures that head the page, the workbook and the terminal's summary, worked out once."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from planning.reports.digest import Digest
from planning.text.phrases import amount, counted, money, roughly, whole_percent


class Headline(NamedTuple):
    """`section` is where the page has the rest. `value` is the money that `note` words."""

    job: str
    section: str
    number: float
    label: str
    note: str
    value: float = 0.0
    is_share: bool = False
    is_alarm: bool = False

    @property
    def figure(self) -> str:
        return whole_percent(self.number) if self.is_share else amount(self.number)


def headlines(digest: Digest) -> list[Headline]:
    """Today's orders and visits if the plan has that half, and whatever else is not zero."""
    found = [
        *(_buying(digest) if digest.stocks else ()),
        *(_dispatch(digest) if len(digest.visits) else ()),
        *_service(digest),
        _set_aside(digest),
    ]
    return [each for each in found if each.number or each.is_share or each.section in _ALWAYS]


_ALWAYS = ("orders", "visits")


def _buying(digest: Digest) -> Iterator[Headline]:
    def lines(section: str, rows: pd.DataFrame, purpose: str, note: str = "") -> Headline:
        label = f"{_noun(len(rows), 'line')} to {purpose}"
        value = 0.0 if section == "review" else rows["value"].sum()
        unpriced = f"{rows['value'].isna().sum():,} unpriced" * rows["value"].hasnans
        notes = (money(value, digest.currency), note, unpriced) if value else (note,)
        note = ", ".join(filter(None, notes))
        return Headline("Buying", section, len(rows), label, note, value)

    def suppliers(rows: pd.DataFrame) -> str:
        return counted(rows["supplier_id"].nunique(), "supplier") if len(rows) else ""

    today, later = digest.orders_today, digest.orders_later
    yield lines("orders", today, "order today", suppliers(today))
    yield lines("review", digest.to_review, "review", "before sending")._replace(is_alarm=True)
    yield lines("later", later, "order later", suppliers(later))
    yield lines("chase", digest.expedites, "chase", suppliers(digest.expedites))
    yield lines("transfers", digest.transfers, "move")
    yield lines("cancel", digest.capital.unwanted_orders, "cancel or put off")


def _dispatch(digest: Digest) -> Iterator[Headline]:
    book, week = digest.route_book, digest.visits_this_week
    if len(book.routes):
        day = book.routes["route_on"].min()
        first = book.routes[book.routes["route_on"] == day]
        when = "today" if day.date() == digest.as_of else f"on {day:%a} {day.day} {day:%b}"
        stops = int(first["stops"].sum())
        note = f"{counted(len(first), 'truck')}, {roughly(first['km'].sum())} km"
        yield Headline("Dispatch", "routes", stops, f"{_noun(stops, 'stop')} {when}", note)
    label = f"{_noun(len(week), 'visit')} in seven days"
    late = int((week["due_on"] < week["visit_on"]).sum())
    yield Headline(
        "Dispatch", "visits", len(week), label, f"{late:,} late" if late else "none late"
    )
    label = f"{_noun(len(book.missing), 'site')} on no route"
    yield Headline("Dispatch", "missing", len(book.missing), label, "", is_alarm=True)


def _service(digest: Digest) -> Iterator[Headline]:
    for row in digest.standing[digest.standing["measure"] == "service"].itertuples():
        note = f"{whole_percent(row.promised)} promised"
        service = Headline("Management", "scorecard", row.achieved, row.label.lower(), note)
        yield service._replace(is_share=True, is_alarm=row.is_missed)


def _set_aside(digest: Digest) -> Headline:
    rows = digest.quality.set_aside
    tables = rows["table_name"].unique()
    note = f"of {tables[0]}" if len(tables) == 1 else f"of {len(tables)} tables"
    return Headline(
        "Data", "set-aside", len(rows), f"{_noun(len(rows), 'faulty row')} set aside", note
    )


def _noun(count: int, noun: str) -> str:
    return noun if count == 1 else f"{noun}s"
