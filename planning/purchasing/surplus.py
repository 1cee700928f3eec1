"""Money that is tied up for nothing: stock that will not sell, and open orders that can wait.

Demand is taken at the forecast or at the last year's busiest, whichever is more, so that what waits
for its season is no surplus. An item that is discontinued or replaced has only its forecast.
"""

from collections.abc import Callable
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from planning.purchasing.open_lines import working_day
from planning.purchasing.order_book import GRACE_DAYS
from planning.purchasing.position import KEY
from planning.purchasing.rounding import exact, legible_step, round_down
from planning.purchasing.rows import dates_after, each_row, total
from planning.purchasing.supply import Supply
from planning.series.demand import NEW_FOR_DAYS
from planning.series.periods import DAYS_PER_YEAR
from planning.tables.capital import SURPLUS
from planning.tables.frames import stack
from planning.text.phrases import amount, duration, roughly

EXCESS_DAYS = 182
"""Supply is surplus beyond the highest position that the plan orders up to, and so much demand."""
DEAD_DAYS = 365
"""Stock is dead after so long with no demand."""
SHORTEST_DELAY_DAYS = 30
"""An order is not worth putting off by less."""
SMALLEST_CUT = 0.25
"""Nor is less than this share of a line worth cancelling."""


def find_surplus(items: pd.DataFrame, supply: Supply, as_of: date) -> pd.DataFrame:
    """The `surplus` table, from the planned `items`."""
    booked, is_later = supply.booked, ~supply.booked["is_due"]
    lot = items[["min_order_qty", "order_multiple", "usual_break"]].max(axis=1)
    lot = (lot - items["whole_units"]) * (items["reorder_point"] > 0)
    sold_ahead = total(booked["quantity"] * is_later, booked["row"].to_numpy(), len(items))
    is_dead = ~(items["idle_days"] < DEAD_DAYS) & ~(-items["last_bought_in"] < NEW_FOR_DAYS)
    is_new = items["idle_days"].isna() & ~is_dead
    sells = items["is_stocked"] & ~is_dead
    recurs = sells & ~items["is_discontinued"]
    rate = np.fmax(items["daily_demand"] * sells, items["pace"] * recurs)
    in_half_year = np.fmax(EXCESS_DAYS * rate, items["busiest_half_year"] * recurs)
    wanted = np.maximum(items["order_up_to"], items["reorder_point"] + lot) + sold_ahead
    rows = items.assign(
        rate=rate,
        peak_rate=np.fmax(rate, items["busiest_quarter"] * recurs * 4 / DAYS_PER_YEAR),
        is_dead=is_dead,
        net=supply.net_stock,
        sold_ahead=sold_ahead,
        ceiling=np.where(is_new | (items["buying"] == "transfer"), np.inf, wanted + in_half_year),
    )
    return stack(SURPLUS, [*_stock(rows), *_orders(rows, supply.awaited, as_of)])


def _stock(items: pd.DataFrame) -> list[pd.DataFrame]:
    beyond = _counted(items["net"] - items["ceiling"], items)
    fresh = items["rate"] * items["shelf_life_days"] + items["sold_ahead"] + items["tank_demand"]
    expiring = _counted(items["net"] - np.maximum(fresh, items["reorder_point"]), items)
    is_dead = items["is_dead"] & (beyond > 0)
    is_expiring = ~is_dead & (expiring > np.maximum(beyond, 0)) & np.isfinite(items["ceiling"])
    items = items.assign(quantity=expiring.where(is_expiring, beyond))
    return [
        _listed(items[is_dead], "dead", _dead),
        _listed(items[is_expiring], "expiring", _expiring),
        _listed(items[(beyond > 0) & ~is_dead & ~is_expiring], "excess", _excess),
    ]


def _orders(items: pd.DataFrame, lines: pd.DataFrame, as_of: date) -> list[pd.DataFrame]:
    """Each line is judged with those before it. An overdue one comes last, as it may never come."""
    lines = lines.sort_values(["row", "expected_in"], kind="stable")
    own = {
        name: lines[name].to_numpy() for name in ("order_id", "line_id", "supplier_id", "awaited")
    }
    earlier = (lines.groupby("row")["awaited"].cumsum() - lines["awaited"]).to_numpy()
    comes_in = lines["expected_in"].to_numpy()
    rows = items.iloc[lines["row"]].reset_index(drop=True).assign(**own)
    rows["before"] = exact(rows["net"] + earlier)
    meanwhile = rows["rate"] * np.fmax(comes_in - rows["lead_time_days"], 0)
    beyond = rows["before"] + rows["awaited"] - rows["ceiling"] - meanwhile
    cut = np.where(beyond >= rows["awaited"], rows["awaited"], _counted(beyond, rows))
    is_cut = cut >= SMALLEST_CUT * rows["awaited"]

    spare = rows["before"] - rows["reorder_point"] - rows["sold_ahead"]
    needed_in = np.floor(spare / rows["peak_rate"].where(rows["rate"] > 0) + rows["lead_time_days"])
    needed_in = np.minimum(needed_in, comes_in + DAYS_PER_YEAR // 1)
    is_early = ~is_cut & (needed_in - comes_in >= SHORTEST_DELAY_DAYS) & (comes_in > GRACE_DAYS)
    is_early &= (spare > 0) & np.isfinite(rows["ceiling"])
    early = rows.assign(quantity=rows["awaited"], delay=needed_in - comes_in)[is_early]
    needed_on = working_day(
        dates_after(as_of, needed_in[is_early]), lines["country"].to_numpy()[is_early]
    )
    return [
        _listed(rows.assign(quantity=cut)[is_cut], "cancel", _cancel, "order_id", "line_id"),
        _listed(early, "defer", _defer, "order_id", "line_id").assign(needed_on=needed_on),
    ]


def _counted(quantity: pd.Series, items: pd.DataFrame) -> pd.Series:
    return round_down(quantity, np.where(items["whole_units"], 1, legible_step(quantity)))


def _listed(rows: pd.DataFrame, kind: str, why: Callable[[Any], str], *more: str) -> pd.DataFrame:
    return rows[[*KEY, "supplier_id", "quantity", *more]].assign(
        kind=kind,
        value=exact(rows["quantity"] * rows["unit_value"].where(rows["unit_value"] > 0)),
        reason=[why(row) for row in each_row(rows)],
    )


def _no_sales(item: Any) -> str:
    if pd.isna(item.idle_days):
        return "it has no sales on record"
    return f"it has not sold for {duration(item.idle_days)}"


def _lasts(item: Any, stock: float, what: str) -> str:
    if item.rate > 0:
        return f"the {amount(stock)} {what} last {duration(stock / item.rate)}"
    return _no_sales(item) if item.is_dead else "no customer has ordered them"


def _where(item: Any) -> str:
    return "on hand" if pd.isna(item.downstream) else "across the network"


def _dead(item: Any) -> str:
    kept = f"; the plan keeps {amount(item.net - item.quantity)}" * (item.net > item.quantity)
    return f"Dead stock of {amount(item.quantity)}: {_no_sales(item)}{kept}."


def _excess(item: Any) -> str:
    enough = f"{amount(item.net - item.quantity)} are enough"
    return (
        f"{amount(item.quantity)} too many: {_lasts(item, item.net, _where(item))}, and {enough}."
    )


def _expiring(item: Any) -> str:
    return (
        f"At least {amount(item.quantity)} of the {amount(item.net)} {_where(item)} will expire: "
        f"it keeps {duration(item.shelf_life_days)} and sells {roughly(item.rate)} a day."
    )


def _cancel(line: Any) -> str:
    part = f"{amount(line.quantity)} of the " * (line.quantity < line.awaited)
    supply = _lasts(line, line.before + line.awaited, "in stock and on order")
    return f"Cancel {part}{amount(line.awaited)} on order {line.order_id}: {supply}."


def _defer(line: Any) -> str:
    return (
        f"Put off {amount(line.awaited)} on order {line.order_id} by {duration(line.delay)}: "
        f"{_lasts(line, line.before, 'in stock or due before it')}."
    )
