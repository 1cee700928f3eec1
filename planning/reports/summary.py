"""The top of the current plan, for a terminal."""

from collections.abc import Iterable
from typing import Any

from rich import box
from rich.console import Group, RenderableType
from rich.table import Column, Table
from rich.text import Text

from planning.reports.capital import Capital
from planning.reports.digest import Digest
from planning.reports.terminal import printable
from planning.text.phrases import counted, percent, roughly
from planning.warehouse import Warehouse

TOP = 5


def summary(warehouse: Warehouse) -> RenderableType:
    """The most urgent purchases and visits, for `rich.console.Console.print`."""
    with warehouse.read() as plan:
        digest, has_items = Digest.of(plan), plan.count("reorder_points") > 0
    parts: list[RenderableType] = [Text(f"Plan for {digest.as_of:%A %Y-%m-%d}", style="bold")]
    if has_items:
        parts += [*_purchases(digest), *_money(digest.capital)]
    if len(digest.visits):
        parts += _visits(digest)
    if digest.visits["route_status"].notna().any():
        parts.append(_routes(digest))
    if len(digest.alerts):
        kinds = digest.alerts["kind"].value_counts().head(TOP)
        commonest = ", ".join(f"{count:,} {kind}" for kind, count in kinds.items())
        parts.append(Text(f"\n{counted(len(digest.alerts), 'alert')}; most common: {commonest}"))
    return Group(*parts)


def _purchases(digest: Digest) -> list[RenderableType]:
    orders, value = digest.orders, digest.orders["value"].sum()
    title = Text.assemble(
        ("\nPurchases: ", "bold"),
        f"{counted(len(orders), 'line')} to order from ",
        counted(orders["supplier_id"].nunique(), "supplier"),
        f", worth {value:,.0f}" if value else "",
        f"; {len(digest.expedites):,} to expedite",
        (f"; {len(digest.to_review):,} to review", "bold" if len(digest.to_review) else ""),
    )
    rows = [
        (
            _named(line.item_id, line.description),
            _named(line.supplier_id, line.supplier_name),
            Text(percent(round(line.stockout_risk, 2))),
            _why(line),
        )
        for line in digest.purchases.head(TOP).itertuples()
    ]
    return [title, _table(("Item", "Supplier", "Risk", "Why"), rows)] if rows else [title]


def _money(capital: Capital) -> list[RenderableType]:
    figures = [f"{roughly(capital.stock_value)} on hand"] if capital.stock_value else []
    if target := capital.target:
        figures.append(
            f"{percent(target.service_level)} overall takes {roughly(target.stock_value)}"
        )
    figures += [
        f"{kind.lower()} {roughly(value)}" for kind, value in capital.surplus_values.items()
    ]
    return [Text.assemble(("\nStock: ", "bold"), "; ".join(figures))] if figures else []


def _why(line: Any) -> Text:
    review = f"Review: {printable(line.review)}\n" if printable(line.review) else ""
    return Text.assemble((review, "bold"), printable(line.reason))


def _visits(digest: Digest) -> list[RenderableType]:
    title = Text.assemble(
        ("\nVisits: ", "bold"),
        f"{len(digest.visits_this_week):,} of {counted(len(digest.visits), 'site')} in the next ",
        f"seven days; {len(digest.late_visits):,} late",
    )
    rows = [
        (
            _named(visit.site_id, visit.name),
            Text(f"{visit.visit_on:%a %Y-%m-%d}"),
            _load(visit),
            Text(printable(visit.reason)),
        )
        for visit in digest.visits.dropna(subset="visit_on").head(TOP).itertuples()
    ]
    return [title, _table(("Site", "Visit on", "Quantity", "Why"), rows)]


def _routes(digest: Digest) -> Text:
    routes, missing = digest.route_book.routes, len(digest.route_book.missing)
    return Text.assemble(
        ("\nRoutes: ", "bold"),
        f"{counted(routes['stops'].sum(), 'stop')} on {counted(len(routes), 'truck day')}, ",
        f"{roughly(routes['km'].sum())} km and {roughly(routes['hours'].sum())} hours",
        (f"; {counted(missing, 'site')} on no route" if missing else "", "bold"),
    )


def _load(visit: Any) -> Text:
    return Text(f"{roughly(visit.quantity)} {printable(visit.unit)}".strip())


def _named(identifier: object, name: object) -> Text:
    second_line = f"\n{printable(name)}" if printable(name) else ""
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
