"""The last look: what a sensible buyer would question before sending a line.

It sets each line beside the item's own sales and purchases, and uses no forecast. Each check is
a condition on the rows, and the sentence for a row that meets it.
"""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd

from planning.purchasing.lead_times import LONGEST_DAYS
from planning.purchasing.position import OLD_COUNT_DAYS
from planning.purchasing.rows import each_row
from planning.series.periods import DAYS_PER_YEAR
from planning.text.phrases import amount, duration, roughly

FAR = 3.0
"""A figure is questioned when it is this many times what the item has seen."""
FEW_UNITS = 2.0
"""So much more is never questioned: a slow item moves by whole units."""
FEWEST_PURCHASES, FEWEST_SALES = 2, 8
"""With fewer than these on record, an item has no usual purchase or sale."""
NOTABLE_WASTE = 0.15
"""A line is questioned when this share of it would expire."""
LONG_WAIT_DAYS = 30
"""A gap or a delay of this length is no longer routine."""

PAST = (
    "pace",
    "busiest_cover",
    "cover_days",
    "purchases",
    "largest_purchase",
    "certain_demand",
    "promoted_demand",
)
"""The columns of an item that `review` needs on its lines."""

Check = tuple[pd.Series, Callable[[Any], str]]


def doubts_of_ordering(items: pd.DataFrame) -> np.ndarray:
    """What is doubtful about buying each of the planned `items`, in any quantity; or None."""
    return _sentences(items, [*_stock_checks(items), *_level_checks(items), *_offer_checks(items)])


def doubts_of_chasing(late: pd.DataFrame) -> np.ndarray:
    """The same for late orders, each joined to its item."""
    is_stale = -late["due_in"] > np.maximum(LONG_WAIT_DAYS, late["quote"])
    checks: list[Check] = [
        (
            is_stale & (late["status"] == "open"),
            lambda o: (
                f"It is {duration(-o.due_in)} overdue, yet counts as supply: if it is not coming, "
                f"close it and buy {amount(o.need)}."
            ),
        ),
        (late["lost_track"], _lost_track),
    ]
    return _sentences(late, checks)


def review(lines: pd.DataFrame) -> np.ndarray:
    """The `review` of settled lines: their `doubts`, and what is odd about an order's quantity."""
    is_order, quantity = lines["action"] == "order", lines["quantity"]
    for_stock = (
        quantity - lines["certain_demand"] - lines["promoted_demand"] - lines["busiest_cover"]
    )
    is_unusual = is_order & ~(quantity <= lines["largest_purchase"])
    is_for_years = is_unusual & (lines["pace"] > 0) & (for_stock > FEW_UNITS)
    is_for_years &= for_stock > lines["pace"] * (DAYS_PER_YEAR + lines["cover_days"])
    is_dead = is_order & (lines["pace"] == 0) & (quantity > lines["certain_demand"])
    is_large = is_order & (lines["purchases"] >= FEWEST_PURCHASES) & ~is_for_years
    is_large &= quantity > FAR * (lines["largest_purchase"] + lines["promoted_demand"]) + FEW_UNITS
    is_forced = is_unusual & (lines["purchases"] >= FEWEST_PURCHASES) & ~is_for_years & ~is_large
    is_forced &= _least(lines) > np.maximum(lines["largest_purchase"], lines["need"])
    supply = lines["position"] + lines["backordered"] + quantity - lines["certain_demand"]
    lines = lines.assign(expiring=np.minimum(supply - lines["sells_fresh"], quantity))
    checks: list[Check] = [
        (lines["doubts"].notna(), lambda line: line.doubts),
        (is_order & (lines["expiring"] > NOTABLE_WASTE * quantity), _expiring),
        (
            is_for_years,
            lambda line: (
                f"{amount(line.quantity)} would last {duration(line.quantity / line.pace)} at "
                "the last year's pace."
            ),
        ),
        (is_dead & (lines["busiest_cover"] == 0), lambda _: "It has no sales on record."),
        (is_dead & (lines["busiest_cover"] > 0), lambda _: "It has not sold for a year."),
        (
            is_large,
            lambda line: (
                f"{amount(line.quantity)} is far above its largest purchase so far, of "
                f"{amount(line.largest_purchase)}."
            ),
        ),
        (
            is_forced,
            lambda line: (
                f"The offer's least quantity is {amount(line.quantity)}, but no purchase so far "
                f"was over {amount(line.largest_purchase)}."
            ),
        ),
        (
            lines["short_of_minimum"] > 0,
            lambda line: f"The order is {line.short_of_minimum:,.2f} under the supplier's minimum.",
        ),
        (
            lines["is_mostly_filler"].eq(True),
            lambda _: "Most of this order only fills the supplier's minimum, months ahead of need.",
        ),
    ]
    return _sentences(lines, checks)


def _expiring(line: Any) -> str:
    is_forced = max(line.min_order_qty, line.order_multiple) >= line.quantity > line.need
    what = f"the supplier's minimum of {amount(line.quantity)}" if is_forced else "these"
    sold = roughly(line.daily_demand * line.shelf_life_days)
    return (
        f"About {roughly(line.expiring)} of {what} would expire: it keeps "
        f"{duration(line.shelf_life_days)}, and sells about {sold} in that time."
    )


def _least(lines: pd.DataFrame) -> pd.Series:
    return np.fmax(lines["min_order_qty"], lines["order_multiple"])


def _stock_checks(items: pd.DataFrame) -> Iterable[Check]:
    is_old = (items["count_age"] > OLD_COUNT_DAYS) & ~items["lost_track"]
    has_moved = items["counted"] - items["balance"] > items["sellable"] / FAR
    is_owed = items["backordered"] > FAR * items["busiest_cover"] + FEW_UNITS
    yield items["counted"].isna() & items["is_stocked"], lambda _: "It has never been counted."
    yield items["lost_track"], _lost_track
    yield (
        is_old & ((items["balance"] < 0) | (has_moved & ~items["has_deliveries"])),
        lambda i: (
            f"Its count is {duration(i.count_age)} old, and the stock since is worked out from "
            f"{'sales and receipts' if i.has_deliveries else 'sales alone'}."
        ),
    )
    yield (
        ~is_old & (items["counted"] < -items["busiest_cover"] / FAR) & ~items["lost_track"],
        lambda i: f"Its count is {amount(i.counted)}, which is taken to be owed.",
    )
    yield (
        is_owed & items["is_stocked"] & (items["counted"] >= 0),
        lambda i: f"{amount(i.backordered)} are owed, far more than it sells in a cover.",
    )
    yield (
        items["uncounted"] > items["sellable"] / FAR,
        lambda i: (
            f"{'Draft' if i.uncounted_status == 'draft' else 'Order'} {i.uncounted_order} for "
            f"{amount(i.uncounted)} is not counted: if it is still coming, this buys twice."
        ),
    )
    yield (
        np.minimum(items["special"], items["backordered"]) > items["sellable"] / FAR,
        lambda i: (
            f"{amount(i.special)} are on special order: if that is what is owed, this buys twice."
        ),
    )


def _lost_track(item: Any) -> str:
    return (
        f"Its count is {duration(item.count_age)} old and more has sold since, so it is planned "
        "as empty: count it first."
    )


def _level_checks(items: pd.DataFrame) -> Iterable[Check]:
    level = items["reorder_point"] - items["tank_demand"] - items["booked_demand"]
    busiest = items["busiest_cover"] + items["promoted_demand"]
    is_lone_sale = items["largest_sale"] > (FAR + 1) * items["next_sale"] + FEW_UNITS
    is_lone_sale &= (items["other_sales"] >= FEWEST_SALES) & (items["need"] > 0)
    yield (
        (level > FAR * busiest + FEW_UNITS) & (busiest > 0),
        lambda i: (
            f"Its reorder point is {amount(i.reorder_point)}, but it has never sold more than "
            f"{roughly(i.busiest_cover)} in {duration(i.cover_days)}."
        ),
    )
    yield (
        items["is_stocked"] & (items["booked_demand"] > FAR**2 * busiest + FEW_UNITS),
        lambda i: (
            f"{amount(i.booked_demand)} are booked, but it has never sold more than "
            f"{roughly(i.busiest_cover)} in {duration(i.cover_days)}."
            if i.busiest_cover
            else f"{amount(i.booked_demand)} are booked, and it has no sales on record."
        ),
    )
    yield (
        items["is_lift_assumed"] & (items["promoted_demand"] > FEW_UNITS),
        lambda i: (
            "No past promotion shows what one adds, so the "
            f"{roughly(round(i.promoted_demand))} for this one are a guess."
        ),
    )
    yield (
        items["supplier_opens_on"].notna() & (items["review_days"] > FAR * LONG_WAIT_DAYS),
        lambda i: f"It allows for a shutdown of the supplier until {i.supplier_opens_on:%Y-%m-%d}.",
    )
    yield (
        is_lone_sale & (items["largest_sale"] > level / (FAR + 1)) & items["is_stocked"],
        lambda i: (
            f"It had one sale of {amount(i.largest_sale)} lately, and no other in a year over "
            f"{amount(i.next_sale)}."
        ),
    )
    yield (
        (items["left_over"] > items["sellable"] / (FAR + 1)) & (items["left_over"] >= FEW_UNITS),
        lambda i: (
            f"The supplier's least quantity leaves {amount(i.left_over)} over, of an item that is "
            f"{'about to end' if i.is_stocked else 'not stocked'}."
        ),
    )
    yield (
        items["ends_first"],
        lambda _: "It arrives after the item is discontinued, and is only for what is owed.",
    )


def _offer_checks(items: pd.DataFrame) -> Iterable[Check]:
    quote, lead = items["quoted_lead_time_days"], items["lead_time_days"]
    ratio = items["price"] / items["unit_value"]
    gap = lead - np.fmax(items["runs_out_in"], items["quickest_days"])
    is_short = items["runs_out_in"].notna() & (items["on_order"] == 0)
    yield (
        items["is_stalled"],
        lambda i: (
            f"Nothing has come of {i.supplier_id}'s latest orders, so this allows for a wait of "
            f"{duration(i.lead_time_days)}: if they were only left open, close them first."
        ),
    )
    yield (
        (quote == 0) & (lead == 0) & (items["orders_received"] == 0),
        lambda _: "Its lead time is quoted as 0, so this covers no wait at all.",
    )
    yield (
        (lead >= LONGEST_DAYS) | ((lead > DAYS_PER_YEAR) & (items["orders_received"] == 0)),
        lambda i: f"It rests on a quoted lead time of {duration(i.quoted_lead_time_days)}.",
    )
    yield (
        (items["unit_value"] > 0) & ((ratio > FAR + 1) | (ratio < 1 / (FAR + 1))),
        lambda i: f"Its price is {amount(i.price)}, against a cost of {amount(i.unit_value)}.",
    )
    yield (
        is_short & (gap > LONG_WAIT_DAYS),
        lambda i: (
            f"It runs out {duration(i.lead_time_days - i.runs_out_in)} before this arrives; "
            f"{i.quickest_supplier} delivers in {duration(i.quickest_days)}."
        ),
    )


def _sentences(rows: pd.DataFrame, checks: Iterable[Check]) -> np.ndarray:
    """For each row, the sentences of the checks that it meets, or None."""
    found = np.full(len(rows), None)
    for applies, describe in checks:
        if len(places := np.flatnonzero(applies)):
            for place, row in zip(places, each_row(rows.iloc[places]), strict=True):
                found[place] = " ".join(filter(None, (found[place], describe(row))))
    return found
