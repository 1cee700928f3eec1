"""How one item's or site's figures came about, as plain text."""

import json
import textwrap
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from planning.errors import InputError
from planning.reports.terminal import printable
from planning.tables import OUTPUTS
from planning.tables.frames import Frames
from planning.text.phrases import amount, counted, percent, roughly
from planning.warehouse import PublishedPlan, Warehouse

WIDTH = 100
SHOWN_POINTS, SHOWN_ISSUES = 13, 3
_BARS = "▁▂▃▄▅▆▇█"
_NOT_BOUGHT = {
    "held": "Nothing is bought: it is on hold.",
    "discontinued": "Nothing is bought: it is discontinued or replaced.",
    "no_offer": "Nothing is bought: no supplier offers it.",
}

Lines = Iterator[str]


def explain(warehouse: Warehouse, subject_id: str) -> str:
    """Raises InputError, with the nearest ids, if the plan knows nothing of `subject_id`."""
    with warehouse.read() as plan:
        about = {
            name: plan.table(name, [subject_id])
            for name in OUTPUTS
            if name
            not in (
                "supplier_details",
                "location_details",
                "routes",
                "service_curve",
                "closure_details",
            )
        }
        if not any(len(rows) for rows in about.values()):
            raise InputError(_unknown(plan, subject_id))
        lines = [f"Plan for {plan.as_of:%A %Y-%m-%d}"]
    for item in about["item_details"].itertuples():
        lines += _item(item, about)
    for site in about["site_details"].itertuples():
        lines += _site(site, about)
    lines += _section("Alerts", _alerts(about["alerts"]))
    lines += _section("Input rows changed or set aside", _issues(about["data_issues"]))
    return "\n".join(printable(line).rstrip() for line in lines)


def _unknown(plan: PublishedPlan, subject_id: str) -> str:
    known = [*plan.table("item_details")["item_id"], *plan.table("site_details")["site_id"]]
    by_spelling = {name.casefold().lstrip("0"): name for name in known}
    near = get_close_matches(subject_id.casefold().lstrip("0"), by_spelling, n=3)
    hint = f" Did you mean {' or '.join(repr(by_spelling[name]) for name in near)}?"
    return f"The plan for {plan.as_of} has no item or site {subject_id!r}.{hint if near else ''}"


def _item(item: Any, about: Frames) -> Lines:
    yield from ("", f"Item {item.item_id}  {printable(item.description)}")
    if isinstance(item.replaced_by, str):
        yield f"Replaced by {item.replaced_by}, which inherits its history."
    if about["reorder_points"].empty:
        yield "It has no levels: it is stocked nowhere."
    for stock in about["reorder_points"].itertuples():
        here = {
            name: rows[rows["location_id"] == stock.location_id]
            for name, rows in about.items()
            if "location_id" in rows
        }
        yield from ("", f"At {stock.location_id}")
        yield from _section("Decision", _decision(stock, here["purchase_recommendations"]))
        yield from _section("Demand per period", _demand(stock, here))
        yield from _section("Candidates", _candidates(here["model_scores"]))
        yield from _section("Lead time", _lead_time(stock))
        yield from _section("Levels", _levels(stock))
        yield from _section("Stock", _position(stock, here["open_orders"]))
        yield from _section("Surplus", here["surplus"]["reason"])
        lines = here["purchase_recommendations"]
        for order in lines[lines["action"] == "order"].itertuples():
            yield from _section("Quantity", _quantity(stock, order))


def _decision(stock: Any, lines: pd.DataFrame) -> Lines:
    for line in lines.itertuples():
        yield line.reason
        if isinstance(line.review, str):
            yield f"Review: {line.review}"
    if isinstance(stock.reason, str):
        yield stock.reason
    if stock.buying in _NOT_BOUGHT:
        yield _NOT_BOUGHT[stock.buying]
    elif lines.empty:
        levels = f"the position is {amount(stock.position)} and the reorder point "
        cause = "an alert below says why; " if stock.position < stock.reorder_point else ""
        yield f"No order: {cause}{levels}{amount(stock.reorder_point)}."


def _demand(stock: Any, here: Frames) -> Lines:
    yield f"Class {stock.demand_class}; forecast by {stock.model}."
    yield from _history(here["histories"])
    yield "Forecast: " + "  ".join(map(roughly, here["forecasts"]["quantity"].head(SHOWN_POINTS)))
    for part in ("promoted", "booked"):
        if (amounts := here["forecasts"][part].head(SHOWN_POINTS).fillna(0)).any():
            yield f"Of which {part}: " + "  ".join(map(roughly, amounts))


def _history(histories: pd.DataFrame) -> Lines:
    """A bar for each point, `?` for one that was not observed, and the latest in figures."""
    for history in histories.itertuples():
        if not (points := json.loads(history.points)[-(WIDTH - 24) :]):
            continue
        days, values = np.array(points, float).T
        heights = np.maximum(values, 0) / (np.nanmax(values, initial=0) or 1) * (len(_BARS) - 1)
        bars = "".join("?" if np.isnan(each) else _BARS[int(np.ceil(each))] for each in heights)
        yield f"Since {history.first_on + pd.Timedelta(days=days[0]):%Y-%m-%d}: {bars}"
        latest = ("?" if np.isnan(value) else roughly(value) for value in values[-SHOWN_POINTS:])
        yield "Latest:   " + "  ".join(latest)


def _candidates(scores: pd.DataFrame) -> Lines:
    for score in scores.sort_values(["measure", "score"]).itertuples():
        mark = ", used" if score.chosen is not pd.NA and score.chosen else ""
        yield _step(f"{score.score:.4g}", f"{score.candidate} ({score.measure}{mark})")


def _lead_time(stock: Any) -> Lines:
    if pd.isna(stock.supplier_id):
        yield _step(roughly(stock.lead_time_days), "days assumed, for want of an offer")
    else:
        seen = counted(stock.orders_received, "order")
        yield _step(amount(stock.quoted_lead_time_days), f"days quoted by {stock.supplier_id}")
        yield _step(
            roughly(stock.lead_time_days),
            f"days expected, from {seen} received and the supplier's other items; "
            f"at times {roughly(stock.long_lead_time_days)}",
        )
    review = stock.cover_days - stock.lead_time_days
    yield _step(f"+ {roughly(review)}", "days until the next chance to order")
    yield _step(f"= {roughly(stock.cover_days)}", "days of cover")


def _levels(stock: Any) -> Lines:
    tanks = f", {roughly(stock.tank_demand)} of it added for tanks" if stock.tank_demand else ""
    safety = stock.computed_reorder_point - stock.expected_demand
    yield _step(amount(round(stock.expected_demand, 1)), f"expected demand over the cover{tanks}")
    if isinstance(stock.known_ahead, str):
        yield _step("", f"with {stock.known_ahead}")
    yield _step(
        f"{'−' if safety < 0 else '+'} {amount(abs(round(safety, 1)))}",
        f"safety stock for {percent(stock.service_level)}, by policy {stock.policy}",
    )
    yield _step(f"= {amount(stock.computed_reorder_point)}", "reorder point")
    yield _step(amount(stock.computed_order_up_to), "order-up-to level")
    if isinstance(stock.override, str):
        levels = f"{amount(stock.reorder_point)} / {amount(stock.order_up_to)}"
        yield _step(levels, f"in force, under an override {stock.override}")


def _position(stock: Any, orders: pd.DataFrame) -> Lines:
    if pd.isna(stock.counted):
        yield _step("0", "on hand, assumed: it was never counted")
    else:
        yield _step(amount(stock.counted), f"counted on {stock.counted_on:%Y-%m-%d}")
        yield _step(amount(stock.on_hand), "on hand, after demand and receipts since")
    if stock.backordered:
        yield _step(f"− {amount(stock.backordered)}", "owed to customers")
    for order in orders.sort_values("due_on").itertuples():
        is_special = order.special is not pd.NA and order.special
        is_left_out = order.status == "abandoned" or (is_special and pd.isna(order.expected_on))
        note = f"on {order.status} order {order.order_id}, due {order.due_on:%Y-%m-%d}"
        if pd.notna(order.expected_on) and order.expected_on != order.due_on:
            note += f", expected {order.expected_on:%Y-%m-%d}"
        note += ", for one customer" if is_special else ""
        yield _step(("({})" if is_left_out else "+ {}").format(amount(order.quantity)), note)
    risk = percent(stock.stockout_risk)
    yield _step(f"= {amount(stock.position)}", f"position; {risk} risk of a shortage in the cover")
    if pd.notna(stock.runs_out_on):
        yield _step(f"{stock.runs_out_on:%Y-%m-%d}", "the day it runs out, if nothing is done")


def _quantity(stock: Any, order: Any) -> Lines:
    gap = f"{amount(stock.order_up_to)} − {amount(stock.position)}"
    yield _step(amount(order.need), f"needed: {gap}" if order.need else "needed so far")
    rules = f"in steps of {amount(order.order_multiple)}"
    rules += f", at least {amount(order.min_order_qty)}" if order.min_order_qty else ""
    yield _step(amount(order.quantity), f"to order, {rules}")
    if isinstance(order.purchase_unit, str):
        yield _step(
            amount(order.purchase_quantity), f"in the supplier's unit, {order.purchase_unit}"
        )
    if pd.notna(order.value):
        yield _step(
            f"{order.value:,.2f}", f"in value, at {amount(order.value / order.quantity)} a unit"
        )
    dates = f"order on {order.order_on:%a %Y-%m-%d}, expected on {order.expected_on:%a %Y-%m-%d}"
    yield f"Priority {order.priority}; {dates}."


def _site(site: Any, about: Frames) -> Lines:
    yield from ("", f"Site {site.site_id}  {printable(site.name)}")
    histories, scores = about["histories"], about["model_scores"]
    if about["visit_recommendations"].empty:
        yield "No visit is planned: it is closed, or an alert says why."
    for visit in about["visit_recommendations"].itertuples():
        yield from _section("Decision", [visit.reason])
        yield from _section("Level", _history(histories[histories["series"] == "level"]))
        yield from _section("Candidates", _candidates(scores[scores["location_id"].isna()]))
        yield from _section("Dates", _dates(site, visit))
        yield from _section("Route", _stops(about["route_stops"]))


def _dates(site: Any, visit: Any) -> Lines:
    unit, reserve = printable(site.unit) or "units", np.nan_to_num(site.reserve)
    limit = reserve if visit.direction == "delivery" else site.capacity - reserve
    yield _step(roughly(visit.level), f"{unit} this morning, of {amount(site.capacity)}")
    yield _step(roughly(abs(visit.level - limit)), f"{unit} from its limit of {amount(limit)}")
    yield _step(roughly(visit.daily_usage), f"{unit} a day, by {visit.method}, from {visit.basis}")
    steps = (
        (visit.limit_on, "as likely as not to have reached the limit"),
        (visit.due_on, "the last morning that meets the service level"),
        (visit.visit_on, "the visit, given notice and the days on which a truck can come"),
    )
    yield from (_step(f"{day:%Y-%m-%d}", note) for day, note in steps if pd.notna(day))
    if pd.notna(visit.visit_on):
        yield _step(roughly(visit.quantity), f"{unit} to move")
        yield _step(percent(visit.risk), "risk of coming too late")


def _stops(stops: pd.DataFrame) -> Lines:
    for stop in stops.itertuples():
        yield (
            f"{stop.route_on:%a %Y-%m-%d}, truck {stop.vehicle_id}, trip {stop.trip}, "
            f"stop {stop.stop}. {stop.reason}"
        )


def _alerts(alerts: pd.DataFrame) -> Lines:
    return (f"{alert.kind}: {alert.message}" for alert in alerts.itertuples())


def _issues(issues: pd.DataFrame) -> Lines:
    for (table, _, action), rows in issues.groupby(["table_name", "rule", "action"]):
        shown = rows.tail(SHOWN_ISSUES)
        such_as = " Such as:" if len(rows) > len(shown) else ""
        yield f"{counted(len(rows), 'row')} of {table} {action.replace('_', ' ')}.{such_as}"
        yield from ("  " + shown["row_key"] + ": " + shown["message"])


def _step(figure: str, meaning: str) -> str:
    return f"{figure:>10}  {meaning}"


def _section(title: str, lines: Iterable[str]) -> list[str]:
    """The wrapped `lines` under their title; nothing if there are none."""
    wrap = textwrap.TextWrapper(WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 6).wrap
    body = [part for line in lines for part in wrap(line)]
    return ["", f"  {title}", *body] if body else []
