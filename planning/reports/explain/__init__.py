"""How one item's or site's figures came about, as plain text."""

from difflib import get_close_matches

import pandas as pd

from planning.errors import InputError
from planning.reports.digest import currency_of
from planning.reports.explain.items import explain_item
from planning.reports.explain.layout import Lines, section
from planning.reports.explain.sites import explain_site
from planning.reports.terminal import printable
from planning.text.phrases import counted
from planning.warehouse import PublishedPlan, Warehouse

SHOWN_ISSUES = 3
_TABLES = (
    *("item_details", "reorder_points", "purchase_recommendations", "open_orders", "forecasts"),
    *("transfer_recommendations", "open_transfers", "surplus", "site_details", "route_stops"),
    *("visit_recommendations", "histories", "model_scores", "alerts", "data_issues"),
)


def explain(warehouse: Warehouse, subject_id: str) -> str:
    """Raises InputError, with the nearest ids, if the plan knows nothing of `subject_id`."""
    with warehouse.read() as plan:
        about = {name: plan.table(name, [subject_id]) for name in _TABLES}
        if not any(len(rows) for rows in about.values()):
            raise InputError(_unknown(plan, subject_id))
        suppliers = about["reorder_points"]["supplier_id"].dropna()
        about["supplier_details"] = plan.table("supplier_details", suppliers)
        lines, currency = [f"Plan for {plan.as_of:%A %Y-%m-%d}"], currency_of(plan)
    for item in about["item_details"].itertuples():
        lines += explain_item(item, about, currency)
    for site in about["site_details"].itertuples():
        lines += explain_site(site, about, pd.Timestamp(plan.as_of))
    lines += section("Alerts", _alerts(about["alerts"]))
    lines += section("Input rows changed or set aside", _issues(about["data_issues"]))
    return "\n".join(printable(line).rstrip() for line in lines)


def _unknown(plan: PublishedPlan, subject_id: str) -> str:
    known = [*plan.table("item_details")["item_id"], *plan.table("site_details")["site_id"]]
    by_spelling = {name.casefold().lstrip("0"): name for name in known}
    near = get_close_matches(subject_id.casefold().lstrip("0"), by_spelling, n=3)
    hint = f" Did you mean {' or '.join(repr(by_spelling[name]) for name in near)}?"
    return f"The plan for {plan.as_of} has no item or site {subject_id!r}.{hint if near else ''}"


def _alerts(alerts: pd.DataFrame) -> Lines:
    return (f"{alert.kind}: {alert.message}" for alert in alerts.itertuples())


def _issues(issues: pd.DataFrame) -> Lines:
    for (table, _, action), rows in issues.groupby(["table_name", "rule", "action"]):
        shown = rows.tail(SHOWN_ISSUES)
        such_as = " Such as:" if len(rows) > len(shown) else ""
        yield f"{counted(len(rows), 'row')} of {table} {action.replace('_', ' ')}.{such_as}"
        yield from ("  " + shown["row_key"] + ": " + shown["message"])
