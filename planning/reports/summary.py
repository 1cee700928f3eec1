"""The top of the current plan, for a terminal."""

from collections.abc import Iterable
from itertools import groupby
from operator import attrgetter
from typing import Any

from rich import box
from rich.console import Group, RenderableType
from rich.table import Column, Table
from rich.text import Text

from planning.reports.capital import Capital
from planning.reports.digest import Digest
from planning.reports.headlines import Headline, headlines
from planning.reports.terminal import cut_short, printable
from planning.text.phrases import counted, money, percent, roughly, whole_percent
from planning.warehouse import Warehouse

TOP = 5


def summary(warehouse: Warehouse) -> RenderableType:
    """The headlines, and the most urgent lines and visits, for `rich.console.Console.print`."""
    with warehouse.read() as plan:
        digest = Digest.of(plan)
    parts: list[RenderableType] = [Text(f"Plan for {digest.as_of:%A %Y-%m-%d}", style="bold")]
    parts += [Text(f"Warning: {printable(each)}", style="bold") for each in digest.warnings]
    tables = {"Buying": _purchases(digest), "Dispatch": _visits(digest)}
    for job, figures in groupby(headlines(digest), attrgetter("job")):
        parts.append(Text.assemble((f"\n{job}: ", "bold"), "; ".join(map(_worded, figures))))
        parts += [tables[job]] if job in tables and tables[job].row_count else []
    parts += _money(digest.capital, printable(digest.currency))
    if len(digest.alerts):
        kinds = digest.alerts["kind"].value_counts().head(TOP)
        commonest = ", ".join(f"{count:,} {kind}" for kind, count in kinds.items())
        parts.append(Text(f"\n{counted(len(digest.alerts), 'alert')}; most common: {commonest}"))
    return Group(*parts)


def _worded(headline: Headline) -> str:
    note = f" ({printable(headline.note)})" if headline.note else ""
    return f"{headline.figure} {headline.label}{note}"


def _purchases(digest: Digest) -> Table:
    rows = [
        (
            _named(line.item_id, line.description),
            _named(line.supplier_id, line.supplier_name),
            Text(whole_percent(line.stockout_risk)),
            _why(line),
        )
        for line in digest.purchases.head(TOP).itertuples()
    ]
    return _table(("Item", "Supplier", "Risk", "Why"), rows)


def _money(capital: Capital, currency: str) -> list[RenderableType]:
    figures = [f"{money(capital.stock_value, currency)} on hand"] if capital.stock_value else []
    if target := capital.target:
        needed = money(target.stock_value, currency)
        figures.append(f"{percent(target.service_level)} overall takes {needed}")
    figures += [
        f"{kind.lower()} {money(value, currency)}" for kind, value in capital.surplus_values.items()
    ]
    return [Text.assemble(("\nStock: ", "bold"), "; ".join(figures))] if figures else []


def _why(line: Any) -> Text:
    review = f"Review: {printable(line.review)}\n" if printable(line.review) else ""
    return Text.assemble((review, "bold"), printable(line.reason))


def _visits(digest: Digest) -> Table:
    rows = [
        (
            _named(visit.site_id, visit.name),
            Text(f"{visit.visit_on:%a %Y-%m-%d}"),
            _load(visit),
            Text(printable(visit.reason)),
        )
        for visit in digest.visits.dropna(subset="visit_on").head(TOP).itertuples()
    ]
    return _table(("Site", "Visit on", "Quantity", "Why"), rows)


def _load(visit: Any) -> Text:
    return Text(f"{roughly(visit.quantity)} {printable(visit.unit)}".strip())


def _named(identifier: object, name: object) -> Text:
    second_line = f"\n{cut_short(printable(name))}" if printable(name) else ""
    return Text.assemble(printable(identifier), (second_line, "dim"))


def _table(headings: tuple[str, str, str, str], rows: Iterable[tuple[Text, ...]]) -> Table:
    subject, when, figure, why = headings
    table = Table(
        Column(subject, max_width=26, overflow="fold"),
        Column(when, max_width=22, overflow="fold"),
        Column(figure, justify="right", no_wrap=True),
        Column(why, overflow="fold"),
        box=box.SIMPLE_HEAD,
        show_edge=False,
    )
    for row in rows:
        table.add_row(*row)
    return table
