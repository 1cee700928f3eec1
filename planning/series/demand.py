"""From demand lines to the panel that forecasts and policies learn from."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from planning.series.classes import demand_classes
from planning.series.observation import observed_demand
from planning.series.outliers import outlier_ceilings
from planning.series.panel import Panel
from planning.series.periods import period_edges, periods_back, periods_per_year
from planning.series.rows import Events, Rows, group_events, list_rows, positions
from planning.settings import Settings
from planning.settings.purchasing import Period
from planning.tables.frames import Frames

__all__ = ["Panel", "Span", "build_panel", "survey"]

HISTORY_PERIODS: dict[Period, int] = {"day": 784, "week": 209, "month": 120}
"""Two years and more, so that a season can repeat; the longer the period, the slower the items."""

NEW_FOR_DAYS = 91
"""An item that has never sold is new for this long after it was first ordered or came in."""

NEVER = 10**9
"""A day later than any."""


@dataclass(frozen=True)
class Span:
    """What one shard cannot know of the whole demand table.

    It reaches `days` back. Unless `dated_daily`, its lines are totals of weeks or months.
    """

    days: int
    dated_daily: bool


def survey(tables: Frames, as_of: date) -> Span:
    """How far back demand goes, and how finely it is dated."""
    dates = np.sort(_days(pd.unique(tables["demand"]["date"].to_numpy()), np.datetime64(as_of)))
    return Span(-int(dates.min(initial=0)), bool((np.diff(dates) < 7).any()))


def build_panel(
    tables: Frames, as_of: date, settings: Settings, span: Span, also: pd.DataFrame | None = None
) -> Panel:
    """The demand of the clean `tables`. Each item and location of `also` gets a row too."""
    period = settings.purchasing.period
    longest = settings.forecasting.history_periods or HISTORY_PERIODS[period]
    edges = period_edges(as_of, period, min(periods_back(as_of, period, span.days), longest))
    items, rows = tables["items"], list_rows(tables, also)
    sales = _events(tables["demand"], "date", "quantity", rows, edges[0])
    values = _observe(tables, rows, sales, edges, span, settings.purchasing.shortage == "lost")
    item_id = rows.items.to_numpy(object)[rows.item]
    location_id = rows.locations.to_numpy(object)[rows.location]

    ceilings = np.full(len(rows), np.inf)
    if settings.forecasting.cap_freaks:
        ceilings = outlier_ceilings(values, periods_per_year(period))
    alerts = _freak_alerts(item_id, location_id, values, ceilings, edges, period)
    values, whole = np.minimum(values, ceilings[:, None]), _whole(rows, sales)
    factor = items["replacement_factor"].fillna(1.0).to_numpy()[rows.item]
    _inherit(values, whole, rows.heir, factor)
    category = items["category"].to_numpy(object, na_value="")[rows.item]
    classes = demand_classes(values)
    return Panel(as_of, period, item_id, location_id, category, values, whole, classes, alerts)


def _days(dates: np.ndarray | pd.Series, origin: np.datetime64) -> np.ndarray:
    return (np.asarray(dates).astype("datetime64[D]") - origin).astype(np.int64)


def _events(
    lines: pd.DataFrame, dated: str, amount: str, rows: Rows, origin: np.datetime64
) -> Events:
    row = rows.find(lines) if len(lines) else np.empty(0, np.int64)
    return group_events(row, _days(lines[dated], origin), lines[amount].to_numpy(), len(rows))


def _first_days(events: Events) -> np.ndarray:
    """Per row, the first day with a positive amount."""
    row = np.searchsorted(events.offsets, np.flatnonzero(events.amount > 0), side="right") - 1
    first = np.full(len(events.offsets), NEVER)
    np.minimum.at(first, row, events.day[events.amount > 0])
    return first[:-1]


def _observe(
    tables: Frames, rows: Rows, sales: Events, edges: np.ndarray, span: Span, lost: bool
) -> np.ndarray:
    """Each row's own demand per period, NaN where it could not be seen."""
    origin, days = edges[0], _days(edges, edges[0])
    counts = _events(tables["stock"], "date", "on_hand", rows, origin)
    orders = _events(tables["purchase_orders"], "ordered_on", "quantity", rows, origin)
    receipts = _events(tables["receipts"], "received_on", "quantity", rows, origin)
    first_sale, first_count, first_order = map(_first_days, (sales, counts, orders))
    data_start = max(days[-1] - span.days, 0)
    stocked_on = np.minimum.reduce([first_count, _first_days(receipts), first_sale])
    netted = _events(tables["netted"], "date", "quantity", rows, origin)
    if not lost:
        counts = counts._replace(offsets=np.zeros_like(counts.offsets))
    exclusions = _exclusions(tables["exclusions"], rows, origin)
    values = observed_demand(
        sales, counts, receipts, netted, exclusions, stocked_on, days, data_start, span.dated_daily
    )
    # Most items that never sold are dead. Only a first order, lately, shows that one is new.
    unsold = first_sale >= days[-1]
    new = unsold & (first_order < stocked_on) & (first_order >= days[-1] - NEW_FOR_DAYS)
    values[unsold] = 0.0
    values[new] = np.where(days[:-1] >= stocked_on[new, None], 0.0, np.nan)
    return values


def _exclusions(spans: pd.DataFrame, rows: Rows, origin: np.datetime64) -> Events:
    """Each span's first day and length, on every row that it covers."""
    first, last = _days(spans["starts_on"], origin), _days(spans["ends_on"], origin)
    item = positions(rows.items, spans["item_id"])
    everything = spans["item_id"].isna().to_numpy() & spans["site_id"].isna().to_numpy()
    low = np.searchsorted(rows.item, item)
    covered = np.where(everything, len(rows), np.searchsorted(rows.item, item, "right") - low)
    span = np.repeat(np.arange(len(spans)), covered)
    row = low[span] + np.arange(len(span)) - (np.cumsum(covered) - covered)[span]
    return group_events(row, first[span], (last - first + 1)[span], len(rows))


def _whole(rows: Rows, sales: Events) -> np.ndarray:
    """Whether all the demand of each row's item, at any location, is in whole units."""
    lines = np.flatnonzero(np.abs(sales.amount - np.rint(sales.amount)) > 1e-9)
    row = np.searchsorted(sales.offsets, lines, side="right") - 1
    return ~np.isin(rows.item, rows.item[row[row >= 0]])


def _inherit(values: np.ndarray, whole: np.ndarray, heir: np.ndarray, factor: np.ndarray) -> None:
    """Add each replaced row's history, times its factor, to its heir's, oldest generation first."""
    waiting = np.flatnonzero(heir >= 0)
    started = {row: np.logical_or.accumulate(values[row] > 0) for row in set(heir[waiting])}
    for row, own in started.items():
        values[row, ~own] = np.nan
    while len(ready := np.setdiff1d(waiting, heir[waiting])):
        for row in ready:
            passed, own = factor[row] * values[row], values[heir[row]]
            fills = np.isnan(own) & ((passed > 0) | ~started[heir[row]])
            own[:] = np.where(fills, passed, own + np.nan_to_num(passed))
            whole[heir[row]] &= whole[row] or started[heir[row]][-1]
        waiting = np.setdiff1d(waiting, ready)


def _freak_alerts(
    item_id: np.ndarray,
    location_id: np.ndarray,
    values: np.ndarray,
    ceilings: np.ndarray,
    edges: np.ndarray,
    period: Period,
) -> pd.DataFrame:
    row, t = np.nonzero(values > ceilings[:, None])
    messages = [
        f"Demand of {size:,.8g} in the {period} from {start} is far above any other. It counts as "
        f"{ceiling:,.8g}, the largest ordinary {period}."
        for size, start, ceiling in zip(values[row, t], edges[t], ceilings[row], strict=True)
    ]
    return pd.DataFrame(
        {
            "subject_id": item_id[row],
            "location_id": location_id[row],
            "kind": "freak_demand",
            "message": messages,
        }
    )
