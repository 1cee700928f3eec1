"""The current plan as one HTML page that needs no network."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from planning.reports.charts import item_charts, site_charts
from planning.reports.digest import Digest
from planning.reports.saving import replacing
from planning.reports.templating import environment
from planning.warehouse import PublishedPlan, Warehouse

MOST_ROWS = 3_000
"""Of each list. With their charts, that keeps the page near 10 MB whatever the plan's size."""
MOST_STOPS = 10_000
"""Stops have no charts, so more of them fit."""

_KEY = ["item_id", "location_id"]
_ITEM_COLUMNS = [
    *("item_id", "location_id", "description", "demand_class", "model", "buying", "override"),
    *("on_hand", "backordered", "on_order", "position", "reorder_point", "order_up_to"),
    *("stockout_risk", "service_level", "lead_time_days", "daily_demand", "supplier_id"),
    *("runs_out_on", "reason"),
]


def write_report(warehouse: Warehouse, path: Path | str) -> None:
    with warehouse.read() as plan:
        digest = Digest.of(plan)
        page = (
            environment()
            .get_template("report.html")
            .render(
                digest=digest,
                run_id=plan.run_id,
                lists=_lists(plan, digest),
                quality=_quality(plan.table("data_issues")),
            )
        )
    with replacing(Path(path)) as draft:
        draft.write_text(page, encoding="utf-8")


def _lists(plan: PublishedPlan, digest: Digest) -> dict[str, dict[str, Any]]:
    """The head of each list, as the page's script reads it."""
    purchases, visits = digest.purchases.head(MOST_ROWS), digest.visits.head(MOST_ROWS)
    stocks = _most_pressing(plan.table("reorder_points"), digest.purchases).head(MOST_ROWS)
    stocks = stocks.merge(plan.table("item_details", stocks["item_id"]), how="left", on="item_id")
    turn = digest.alerts.groupby("kind").cumcount()  # So that no kind crowds out the others.
    alerts = digest.alerts.loc[turn.sort_values(kind="stable").index[:MOST_ROWS]].sort_index()
    book = digest.route_book
    return {
        "purchases": _listed(purchases, len(digest.purchases)),
        "visits": _listed(visits, len(digest.visits), site_charts(plan, visits)),
        "routes": _listed(book.routes, len(book.routes)),
        "stops": _listed(book.stops.head(MOST_STOPS), len(book.stops)),
        "missing": _listed(book.missing.head(MOST_ROWS), len(book.missing)),
        "items": _listed(
            stocks[_ITEM_COLUMNS],
            plan.count("reorder_points"),
            item_charts(plan, stocks, purchases),
        ),
        "surplus": _listed(digest.capital.surplus.head(MOST_ROWS), len(digest.capital.surplus)),
        "alerts": _listed(alerts, len(digest.alerts)),
    }


def _most_pressing(stocks: pd.DataFrame, purchases: pd.DataFrame) -> pd.DataFrame:
    """Items in the order of their lines, so that every listed line has a chart; then by risk."""
    places = purchases[_KEY].assign(place=range(len(purchases))).drop_duplicates(_KEY)
    stocks = stocks.merge(places, how="left")
    return stocks.sort_values(["place", "stockout_risk"], ascending=[True, False], kind="stable")


def _listed(rows: pd.DataFrame, total: int, charts: list[Any] | None = None) -> dict[str, Any]:
    dates = {name: rows[name].dt.strftime("%Y-%m-%d") for name in rows.select_dtypes("datetime")}
    table = json.loads(
        rows.assign(**dates).to_json(orient="split", index=False, double_precision=4)
    )
    return {**table, "total": total, "charts": charts or []}


def _quality(issues: pd.DataFrame) -> list[dict[str, Any]]:
    """How many rows met each rule, with the first as an example."""
    rules = issues.groupby(["table_name", "rule", "action"], as_index=False).agg(
        rows=("rule", "size"), row_key=("row_key", "first"), message=("message", "first")
    )
    return rules.sort_values("rows", ascending=False, kind="stable").to_dict("records")
