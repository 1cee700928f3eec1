"""The current plan as one HTML page that needs no network."""

import json
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from planning.reports.charts import item_charts, site_charts
from planning.reports.digest import Digest
from planning.reports.headlines import headlines
from planning.reports.saving import replacing
from planning.reports.templating import environment
from planning.reports.terminal import LONGEST_NAME, cut_short
from planning.scorecard.alerts import shown
from planning.scorecard.measures import MEASURES
from planning.warehouse import PublishedPlan, Warehouse

MOST_ROWS = 3_000
"""Of each list. With their charts, that keeps the page near 10 MB whatever the plan's size."""
MOST_LINES = 10_000
"""Order lines and stops have no charts of their own, so more of them fit."""
LONGEST_TEXT = 600

_KEY = ["item_id", "location_id"]
_ITEM_COLUMNS = [
    *("item_id", "location_id", "description", "demand_class", "model", "buying", "override"),
    *("on_hand", "backordered", "on_order", "inbound", "outbound", "downstream", "supplied_by"),
    *("reorder_point", "order_up_to", "stockout_risk", "lead_time_days", "daily_demand"),
    *("runs_out_on", "reason"),
]
_NAMES = ("description", "name", "supplier_name", "address")
_PROSE = ("reason", "review", "message", "example", "row_key", "override")


def write_report(warehouse: Warehouse, path: Path | str) -> None:
    with warehouse.read() as plan:
        digest = Digest.of(plan)
        stocks = _most_pressing(plan, digest)
        charts = {
            "items": item_charts(plan, stocks, digest.purchases, digest.transfers),
            "visits": site_charts(plan, digest.visits.head(MOST_ROWS)),
        }
    page = (
        environment()
        .get_template("report.html")
        .render(
            digest=digest,
            headlines=headlines(digest),
            lists=_lists(digest, stocks),
            charts=charts,
            run_id=plan.run_id,
        )
    )
    with replacing(Path(path)) as draft:
        draft.write_text(page, encoding="utf-8")


def _lists(digest: Digest, stocks: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """The head of each list, as the page's script reads it, by the id of its section."""
    book, capital, suppliers = digest.route_book, digest.capital, digest.by_supplier()
    return {
        "review": _listed(digest.to_review),
        "orders": _listed(digest.orders_today, MOST_LINES),
        "later": _listed(digest.orders_later),
        "suppliers": _listed(suppliers, len(suppliers)),
        "chase": _listed(digest.expedites),
        "transfers": _listed(digest.arriving),
        "cancel": _listed(capital.unwanted_orders),
        "items": _listed(stocks[_ITEM_COLUMNS]) | {"total": digest.stocks},
        "visits": _listed(digest.visits),
        "routes": _listed(book.routes, len(book.routes)),
        "stops": _listed(book.stops, MOST_LINES),
        "missing": _listed(book.missing),
        "scorecard": _listed(digest.scorecard),
        "standing": _listed(_worded(digest.standing)),
        "surplus": _listed(capital.unwanted_stock),
        "set-aside": _listed(_in_turn(digest.quality.set_aside, "rule")),
        "rules": _listed(digest.quality.rules),
        **{
            f"{job}-alerts": _listed(_in_turn(digest.alerts[digest.alerts["job"] == job], "kind"))
            for job in ("buying", "dispatch", "data")
        },
    }


def _most_pressing(plan: PublishedPlan, digest: Digest) -> pd.DataFrame:
    """Items in the order of their lines, so that the first lines have charts; then by risk."""
    lines = (digest.to_review, digest.purchases, digest.arriving)
    places = pd.concat(rows[_KEY] for rows in lines).drop_duplicates()
    stocks = plan.table("reorder_points").merge(places.assign(place=range(len(places))), how="left")
    stocks = stocks.sort_values(["place", "stockout_risk"], ascending=[True, False], kind="stable")
    stocks = stocks.head(MOST_ROWS)
    return stocks.merge(plan.table("item_details", stocks["item_id"]), how="left", on="item_id")


def _in_turn(rows: pd.DataFrame, kind: str) -> pd.DataFrame:
    """The first of each kind, then the second of each, so that no kind crowds out the others."""
    return rows.loc[rows.groupby(kind).cumcount().sort_values(kind="stable").index]


def _worded(standing: pd.DataFrame) -> pd.DataFrame:
    rows = list(standing.itertuples())
    return standing.assign(
        unit=[MEASURES[row.part, row.measure].unit for row in rows],
        meaning=[MEASURES[row.part, row.measure].meaning for row in rows],
        achieved=[shown(row.achieved, row) for row in rows],
        promised=[shown(row.promised, row) if pd.notna(row.promised) else None for row in rows],
    )


def _listed(rows: pd.DataFrame, most: int | None = None) -> dict[str, Any]:
    head = rows.head(MOST_ROWS if most is None else most)
    dates = {name: head[name].dt.strftime("%Y-%m-%d") for name in head.select_dtypes("datetime")}
    longest = dict.fromkeys(_NAMES, LONGEST_NAME) | dict.fromkeys(_PROSE, LONGEST_TEXT)
    texts = {
        name: head[name].map(partial(cut_short, longest=longest[name]), na_action="ignore")
        for name in head.columns.intersection(list(longest))
    }
    table = head.assign(**dates, **texts).to_json(orient="split", index=False, double_precision=6)
    return {**json.loads(table), "total": len(rows)}
