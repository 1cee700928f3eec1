"""From demand lines to the panel that forecasts and policies learn from."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from planning.series.alerts import outlier_alerts, sold_out_alerts
from planning.series.classes import demand_classes
from planning.series.closed_days import closed_trading_days
from planning.series.monthly_totals import monthly_dispersion
from planning.series.observation import Calendar, observed_demand
from planning.series.outliers import without_outliers
from planning.series.panel import YOUNG_DAYS, Panel
from planning.series.periods import period_edges, periods_back, periods_per_year
from planning.series.promotions import is_promoted, spans_of
from planning.series.rows import Events, Rows, group_events, list_rows, positions
from planning.series.span import Span, survey
from planning.settings import Settings
from planning.settings.purchasing import Period
from planning.tables.frames import Frames, stack
from planning.tables.records import ALERTS

__all__ = ["Panel", "Span", "build_panel", "survey"]

HISTORY_PERIODS: dict[Period, int] = {"day": 784, "week": 209, "month": 120}
"""Two years and more, so that a season can repeat; the longer the period, the slower the items."""

NEW_FOR_DAYS = 91
"""An item that has never sold is new for this long after it was first ordered or came in."""

LEAST_OPEN_SHARE = 0.5
"""The total of a period that was open for less of its length is not made up, but left out."""

NEVER = 10**9
"""A day later than any."""


def build_panel(
    tables: Frames, as_of: date, settings: Settings, span: Span, also: pd.DataFrame | None = None
) -> Panel:
    """The demand of the clean `tables`. Each item and location of `also` gets a row too."""
    period = settings.purchasing.period
    longest = settings.forecasting.history_periods or HISTORY_PERIODS[period]
    edges = period_edges(as_of, period, min(periods_back(as_of, period, span.days), longest))
    items, rows = tables["items"], list_rows(tables, also)
    sales = _events(tables["demand"], "date", "quantity", rows, edges[0])
    lost, calendar = settings.purchasing.shortage == "lost", span.calendar(edges, period)
    item_id = rows.items.to_numpy(object)[rows.item]
    location_id = rows.locations.to_numpy(object)[rows.location]
    days = span.past_days(as_of, period, len(edges) - 1)
    closed = closed_trading_days(tables["closures"], rows.locations.to_numpy(object), days)
    hidden = closed & calendar.dated_daily
    values, sold_out = _observe(tables, rows, sales, edges[0], calendar, lost, hidden)
    if closed.any() and not calendar.dated_daily:
        open_share = 1 - days.summed(closed * days.share)
        values /= np.where(open_share < LEAST_OPEN_SHARE, np.nan, open_share)[rows.location]

    keys = pd.DataFrame({"subject_id": item_id, "location_id": location_id})
    alerts = [sold_out_alerts(keys, sold_out)]
    if settings.forecasting.cap_freaks:
        given, spared = values, np.zeros(values.shape, bool)
        if len(tables["promotions"]):
            spans = spans_of(tables["promotions"], item_id, location_id, as_of)
            spared = is_promoted(spans, len(rows), days.edges)
        ordinary = without_outliers(np.where(spared, np.nan, given), periods_per_year(period))
        values = np.where(spared, given, ordinary)
        alerts.append(outlier_alerts(keys, given, values, edges, period))
    whole = _whole(rows, sales)
    factor = items["replacement_factor"].fillna(1.0).to_numpy()[rows.item]
    _inherit(values, whole, rows.heir, factor)
    category = items["category"].to_numpy(object, na_value="")[rows.item]
    classes = demand_classes(values)
    panel = Panel(
        as_of, period, item_id, location_id, category, values, whole, classes, stack(ALERTS, alerts)
    )
    if len(calendar.totals) and span.ends_in_totals:
        dispersion = np.maximum(monthly_dispersion(values, period), whole)  # Poisson at least.
        dispersion[panel.is_young] = np.nan
    else:
        dispersion = _daily_dispersion(sales, calendar, panel.is_young & span.dated_daily)
    return replace(panel, dispersion=dispersion, closed_ahead=span.closed_ahead)


def _daily_dispersion(sales: Events, calendar: Calendar, young: np.ndarray) -> np.ndarray:
    """Variance over mean of the `young` rows' days since their first sale; NaN for the rest.

    One more day is added that misses the mean by its whole size, since a few days may agree.
    """
    dispersion, today = np.full(len(young), np.nan), calendar.edges[-1]
    for row in np.flatnonzero(young & (np.diff(sales.offsets) > 1)):
        own = slice(*sales.offsets[row : row + 2])
        ago = today - 1 - sales.day[own]
        days = np.bincount(ago[ago >= 0], sales.amount[own][ago >= 0])
        if np.count_nonzero(days) > 1 and len(days) <= YOUNG_DAYS:
            dispersion[row] = days.var() / days.mean() + days.mean() / len(days)
    return dispersion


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
    tables: Frames,
    rows: Rows,
    sales: Events,
    origin: np.datetime64,
    calendar: Calendar,
    lost: bool,
    closed: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Each row's own demand per period, NaN where it could not be seen, and its days sold out.

    `closed` is `[location, day]`.
    """
    days = calendar.edges
    counts = _events(tables["stock"], "date", "on_hand", rows, origin)
    orders = _events(tables["purchase_orders"], "ordered_on", "quantity", rows, origin)
    receipts = _events(tables["receipts"], "received_on", "quantity", rows, origin)
    first_sale, first_count, first_order = map(_first_days, (sales, counts, orders))
    stocked_on = np.minimum.reduce([first_count, _first_days(receipts), first_sale])
    netted = _events(tables["netted"], "date", "quantity", rows, origin)
    exclusions = _exclusions(tables["exclusions"], rows, origin)
    values, sold_out = observed_demand(
        sales,
        counts,
        receipts,
        netted,
        exclusions,
        stocked_on,
        calendar,
        lost,
        closed,
        rows.location,
    )
    # Most items that never sold are dead. Only a first order, lately, shows that one is new.
    unsold = first_sale >= days[-1]
    new = unsold & (first_order < stocked_on) & (first_order >= days[-1] - NEW_FOR_DAYS)
    values[unsold] = 0.0
    values[new] = np.where(days[:-1] >= stocked_on[new, None], 0.0, np.nan)
    return values, sold_out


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
