"""What the forecast and the ordering rule are given, and their answer as it is published."""

import numpy as np
import pandas as pd

from planning.distributions.cover import Cover
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.distributions.quantiles import quantile
from planning.forecasting.point import PointPool, Terms, forecast_panel
from planning.forecasting.probabilistic.interface import Forecast, ForecastInputs
from planning.inventory.policies.interface import Levels, PolicyInputs
from planning.purchasing.deliveries import unforecast_deliveries
from planning.purchasing.lots import Baskets, lot_sizes
from planning.purchasing.overrides import overridden_levels
from planning.purchasing.projection import DemandAhead
from planning.purchasing.rounding import FINEST_STEP, legible_step, round_up
from planning.purchasing.rows import days_after, total
from planning.purchasing.supply import Supply
from planning.series.panel import Panel
from planning.series.periods import DAYS_PER_YEAR, PERIOD_DAYS, in_periods, period_edges
from planning.settings import Settings
from planning.tables.frames import Frames

OUTLOOK = {"day": 28, "week": 8, "month": 3}
"""Periods that are forecast even where the cover is shorter."""


def longest_covers(supply: Supply) -> np.ndarray:
    """`[row]` in days. In a network, that of the hub that buys for it."""
    longest = supply.lead_days[:, -1] + supply.items["review_days"].to_numpy()
    return np.maximum(longest, supply.outlook_days)


def horizons(supply: Supply, panel: Panel) -> np.ndarray:
    """The periods to forecast for each row: its longest cover, its bookings, and the outlook."""
    longest = np.fmax(longest_covers(supply), supply.items["last_booked_in"].to_numpy())
    periods = np.ceil(longest / PERIOD_DAYS[panel.period]).astype(int) + 1
    return np.maximum(periods, OUTLOOK[panel.period])


def covers(supply: Supply, panel: Panel) -> Cover:
    review = in_periods(supply.items["review_days"].to_numpy(), panel.period)
    return Cover(in_periods(supply.lead_days, panel.period), review)


def forecast_terms(supply: Supply, panel: Panel) -> Terms:
    periods = np.rint(supply.items["cover_days"].to_numpy() / PERIOD_DAYS[panel.period])
    return Terms(np.maximum(periods, 1).astype(int), supply.items["service_level"].to_numpy())


def daily_demand(mean: np.ndarray, panel: Panel) -> np.ndarray:
    """Each row's mean demand a day over the outlook."""
    return mean[:, : OUTLOOK[panel.period]].mean(axis=1) / PERIOD_DAYS[panel.period]


def forecast_inputs(
    panel: Panel, supply: Supply, pool: PointPool, settings: Settings
) -> ForecastInputs:
    """The history with its point forecast, and the covers that the distribution must span."""
    items, terms = supply.items, forecast_terms(supply, panel)
    point = forecast_panel(panel, pool, horizons(supply, panel).max(), settings, terms)
    whole = items["whole_units"].to_numpy()
    return ForecastInputs(panel, point, covers(supply, panel), whole, terms.service_level)


def policy_inputs(
    panel: Panel, demand: LeadTimeDemand, supply: Supply, baskets: Baskets, settings: Settings
) -> PolicyInputs:
    """The targets, lots and stock that the ordering rule works with."""
    items = supply.items
    lot = lot_sizes(items, items["usual_demand"].to_numpy(), baskets, settings)
    return PolicyInputs(
        service_level=items["service_level"].to_numpy(),
        lot_size=np.minimum(lot, np.maximum(items["keeps"].to_numpy() - demand.expected, 0)),
        min_order=np.maximum(items["min_order_qty"], _pack_rule(items)).to_numpy(),
        on_hand=supply.net_stock,
        arrivals=_arrivals(supply, panel, demand.mean.shape[1]),
        fill_rate=settings.purchasing.service_measure == "fill_rate",
        lost_sales=settings.purchasing.shortage == "lost",
    )


def _pack_rule(items: pd.DataFrame) -> np.ndarray:
    step = items["order_multiple"].to_numpy()
    return np.where(step == np.where(items["whole_units"], 1, FINEST_STEP), 0, step)


def _arrivals(supply: Supply, panel: Panel, horizon: int) -> np.ndarray:
    """Open orders by coming period. Overdue ones count in the first."""
    orders = supply.awaited
    return _by_period(orders["row"], orders["arrives_in"], orders["awaited"], panel, horizon)


def _by_period(
    row: pd.Series, day: pd.Series, quantity: pd.Series, panel: Panel, horizon: int
) -> np.ndarray:
    """`[row, period]` the quantities that fall on each coming period."""
    ends = days_after(period_edges(panel.as_of, panel.period, 0, horizon)[1:], panel.as_of)
    period = np.searchsorted(ends, day, side="right")
    cell = row.to_numpy() * (horizon + 1) + period
    due = total(quantity, cell, len(panel) * (horizon + 1))
    return due.reshape(len(panel), horizon + 1)[:, :horizon]


def demand_ahead(
    panel: Panel, supply: Supply, demand: LeadTimeDemand, tables: Frames, deliveries: pd.DataFrame
) -> DemandAhead:
    """The forecast with what the planned tank `deliveries` add to it."""
    tanks = unforecast_deliveries(supply.items, panel, tables, deliveries, demand.expected)
    cover_days = supply.items["cover_days"].to_numpy()
    return DemandAhead(
        demand, PERIOD_DAYS[panel.period], horizons(supply, panel), tanks, cover_days
    )


def levels_in_force(
    panel: Panel, supply: Supply, forecast: Forecast, levels: Levels, ahead: DemandAhead
) -> pd.DataFrame:
    """`supply.items` with the policy's levels, after certain demand, endings and overrides."""
    items, demand, known = supply.items, forecast.demand, ahead.tank_demand + supply.booked_due
    wanted, last_buy = np.array(levels) * items["is_stocked"].to_numpy(), _last_buy(items, ahead)
    wanted[1] = np.minimum(wanted[1], np.maximum(wanted[0], items["keeps"]))
    computed = np.minimum(wanted, last_buy) + known
    computed = round_up(computed, np.where(demand.whole, 1, legible_step(computed[0])))
    arrives_in = days_after(items["order_on"], panel.as_of) + items["lead_time_days"]
    ends_first = (items["ends_in"] <= arrives_in).to_numpy()
    is_over = items["is_discontinued"] | (ends_first & items["is_stocked"])
    low, high = np.where(is_over, 0, overridden_levels(items, *computed))

    columns = {
        "demand_class": panel.demand_class,
        "idle_days": _idle_days(panel),
        "model": forecast.model,
        "policy": forecast.method,
        "daily_demand": daily_demand(demand.mean, panel),
        "forecast_error": np.sqrt(demand.dispersion * np.maximum(demand.usual[:, 0], 1e-9)),
        "tank_demand": ahead.tank_demand,
        "certain_demand": known + items["backordered"].to_numpy(),
        "expected_demand": demand.expected + known,
        "safety_stock": low - (demand.expected + known),
        "computed_reorder_point": computed[0],
        "computed_order_up_to": computed[1],
        "reorder_point": low,
        "order_up_to": high,
        "last_buy": np.where(items["is_stocked"], np.where(ends_first, 0, last_buy), 0) + known,
        "ends_first": ends_first,
        "is_ending": ends_first | (last_buy < wanted[0]),
        "may_buy_ahead": items["is_stocked"] & np.isinf(last_buy),
        "buying": _buying(items),
    }
    return pd.concat([items.assign(keeps=items["keeps"] + known), pd.DataFrame(columns)], axis=1)


def _last_buy(items: pd.DataFrame, ahead: DemandAhead) -> np.ndarray:
    """The stock that sees an item out, if it ends within a year of its cover; else infinite."""
    ends_in, most = items["ends_in"].to_numpy(), np.full(len(items), np.inf)
    rows = np.flatnonzero((ends_in > 0) & (ends_in < ahead.cover_days + DAYS_PER_YEAR))
    until_end = ahead.take(rows).quantiles(ends_in[rows])
    most[rows] = quantile(until_end, items["service_level"].to_numpy()[rows])
    return np.where(ahead.demand.whole, np.round(most), most)


def _idle_days(panel: Panel) -> np.ndarray:
    """Days since the end of each row's last period with demand; NaN if it never had any."""
    sold = panel.values[:, ::-1] > 0
    ages = -days_after(panel.edges()[::-1], panel.as_of)
    return np.where(sold.any(axis=1), ages[sold.argmax(axis=1)], np.nan)


def _buying(items: pd.DataFrame) -> np.ndarray:
    is_refilled = items["supplied_by"].notna() if "supplied_by" in items else False
    stops = [items["is_discontinued"], items["is_held"], is_refilled, items["supplier_id"].isna()]
    return np.select(stops, ["discontinued", "held", "transfer", "no_offer"], "active")


def forecast_rows(
    panel: Panel, demand: LeadTimeDemand, horizon: np.ndarray, booked: pd.DataFrame
) -> pd.DataFrame:
    """The `forecasts` table: each row as far as its own horizon, with what is `booked` beyond."""
    row, period = np.nonzero(np.arange(demand.mean.shape[1]) < horizon[:, None])
    starts = period_edges(panel.as_of, panel.period, 0, demand.mean.shape[1])
    low, high = demand.interval(row, period)
    beyond = _by_period(booked["row"], booked["due_in"], booked["quantity"], panel, len(starts) - 1)
    beyond, events = beyond[row, period], demand.events
    return pd.DataFrame(
        {
            "item_id": pd.array(panel.item_id, "str").take(row),
            "location_id": pd.array(panel.location_id, "str").take(row),
            "period_start": starts.astype("datetime64[s]")[period],
            "quantity": demand.mean[row, period] + beyond,
            "low": low + beyond,
            "high": high + beyond,
            "promoted": events.promoted[row, period] if events else 0.0,
            "booked": beyond + (events.booked[row, period] if events else 0.0),
        }
    )
