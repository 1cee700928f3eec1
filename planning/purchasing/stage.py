"""Purchasing from end to end: learn across items, decide per item, settle across items."""

from dataclasses import dataclass, replace
from datetime import date

import pandas as pd

from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.forecasting import point
from planning.forecasting.monitoring import drift_alerts
from planning.forecasting.probabilistic.ensemble import Ensemble
from planning.forecasting.probabilistic.records import ensemble_records
from planning.forecasting.promotions.baseline import (
    PromotionPool,
    fit_promotions,
    without_promotions,
)
from planning.purchasing import policies
from planning.purchasing.alerts import supply_alerts
from planning.purchasing.causes import known_ahead
from planning.purchasing.expedites import lines_to_chase
from planning.purchasing.known_ahead import with_known_ahead
from planning.purchasing.lead_times import SupplierDelays, learn_supplier_delays
from planning.purchasing.levels import (
    covers,
    daily_demand,
    demand_ahead,
    forecast_inputs,
    forecast_rows,
    forecast_terms,
    horizons,
    levels_in_force,
    policy_inputs,
)
from planning.purchasing.limits import with_limits
from planning.purchasing.lines import needs, propose_lines
from planning.purchasing.lots import Baskets, fit_baskets
from planning.purchasing.misquotes import Misquotes, find_misquotes, misquote_alerts
from planning.purchasing.open_lines import open_order_rows
from planning.purchasing.order_book import order_book
from planning.purchasing.portfolio import Allocation, Portfolio, allocate, fit_portfolio
from planning.purchasing.position import KEY
from planning.purchasing.projection import project_stock
from planning.purchasing.recommendations import recommend, settle_orders
from planning.purchasing.rows import dates_after
from planning.purchasing.sales_orders import open_sales, overdue_alerts
from planning.purchasing.stocking import Sales
from planning.purchasing.supply import Supply, assess_supply
from planning.purchasing.surplus import find_surplus
from planning.series.alerts import span_alerts
from planning.series.demand import Span, build_panel, survey
from planning.series.histories import demand_histories
from planning.series.panel import Panel
from planning.settings import Settings
from planning.tables.frames import Frames, conform, stack
from planning.tables.purchases import (
    FORECASTS,
    OPEN_ORDERS,
    PURCHASE_RECOMMENDATIONS,
    REORDER_POINTS,
)
from planning.tables.records import ALERTS


@dataclass(frozen=True)
class Pool:
    """All that is learned across items, so that each shard can then be planned alone."""

    span: Span
    forecasting: point.PointPool
    delays: SupplierDelays
    misquotes: Misquotes
    baskets: Baskets
    policy: policies.PolicyPool
    promotions: PromotionPool
    portfolio: Portfolio | None = None


def pool(tables: Frames, as_of: date, settings: Settings, sampled_share: float = 1.0) -> Pool:
    """Learn from the clean tables of a sample, which holds `sampled_share` of all items."""
    span = survey(tables, as_of)
    panel = build_panel(tables, as_of, settings, span)
    book = order_book(tables, as_of, settings)
    delays = learn_supplier_delays(tables, book, as_of)
    supply = assess_supply(panel, tables, book, delays, settings)
    promotions = fit_promotions(panel, tables, covers(supply, panel), span, settings)
    base, promoted = without_promotions(panel, tables, promotions, span, settings)
    forecasting = point.fit_pool(base, settings, forecast_terms(supply, panel))
    inputs = forecast_inputs(base, supply, forecasting, settings)
    rates = daily_demand(inputs.point.mean, panel)
    baskets = fit_baskets(supply.items, rates, sampled_share, settings)
    policy = policies.fit_pool(inputs, settings)
    misquotes, portfolio = find_misquotes(supply.items), None
    if policies.is_allocated(settings):
        forecast = policies.predict(inputs, policy, settings)
        forecast, supply = with_known_ahead(forecast, panel, supply, tables, promoted, span)
        demand, past = forecast.demand, policies.past_forecasts(inputs, policy, settings)
        items = with_limits(supply, panel, demand, tables, book, baskets, settings.purchasing).items
        sales, is_whole = Sales.of(base, tables, items), sampled_share == 1
        portfolio = fit_portfolio(items, demand, sales, past, tables, is_whole, settings.purchasing)
    return Pool(span, forecasting, delays, misquotes, baskets, policy, promotions, portfolio)


def pool_records(pool: Pool, as_of: date, settings: Settings) -> Frames:
    """Output rows that are about all items at once."""
    learned = pool.policy.forecast
    records = ensemble_records(learned) if isinstance(learned, Ensemble) else {}
    alerts = [
        span_alerts(pool.span, as_of, settings.purchasing.period),
        records.get("alerts", conform(ALERTS)),
        *pool.promotions.alerts(),
        *(pool.portfolio.alerts() if pool.portfolio else ()),
    ]
    return records | {"alerts": stack(ALERTS, alerts)}


def decide(
    tables: Frames, deliveries: pd.DataFrame, pool: Pool, as_of: date, settings: Settings
) -> Frames:
    """Plan the items of one shard. All is output but `lines` and `curve_parts`."""
    deliveries = deliveries[deliveries["item_id"].isin(tables["items"]["item_id"])]
    places = [lines[KEY] for lines in (deliveries, open_sales(tables, as_of))]
    panel = build_panel(tables, as_of, settings, pool.span, also=pd.concat(places))
    book = order_book(tables, as_of, settings)
    supply = assess_supply(panel, tables, book, pool.delays, settings)
    base, promoted = without_promotions(panel, tables, pool.promotions, pool.span, settings)
    inputs = forecast_inputs(base, supply, pool.forecasting, settings)
    forecast = policies.predict(inputs, pool.policy, settings)
    forecast, supply = with_known_ahead(forecast, panel, supply, tables, promoted, pool.span)
    demand, horizon = forecast.demand, horizons(supply, panel)
    supply = with_limits(supply, panel, demand, tables, book, pool.baskets, settings.purchasing)
    allocation = _set_levels(base, demand, supply, tables, pool, settings)
    supply, levels = replace(supply, items=allocation.items), allocation.levels
    ahead = demand_ahead(panel, supply, demand, tables, deliveries)
    items = levels_in_force(panel, supply, forecast, levels, ahead)
    items = items.assign(**project_stock(supply, ahead))
    items = items.assign(**needs(items, settings.purchasing.holding_rate))
    items["runs_out_on"] = dates_after(as_of, items["runs_out_in"])
    items["known_ahead"] = known_ahead(items)
    chased = lines_to_chase(items, supply, ahead, as_of)

    drifts = drift_alerts(panel, inputs.point.drift, demand.mean[:, 0])
    alerts = [panel.alerts, drifts, *supply_alerts(items, supply)]
    alerts += misquote_alerts(items, pool.misquotes)
    alerts += overdue_alerts(tables, items, as_of)
    alerts += [pool.portfolio.stand_ins.item_alerts(items)] if pool.portfolio else []
    ranked_by = demand.quantiles if allocation.needed is None else allocation.needed
    return {
        "lines": propose_lines(items, ranked_by, chased, as_of, settings.purchasing.holding_rate),
        **({} if allocation.curve is None else {"curve_parts": allocation.curve}),
        "surplus": find_surplus(items, supply, as_of),
        "reorder_points": conform(REORDER_POINTS, items.filter(REORDER_POINTS.names)),
        "forecasts": conform(FORECASTS, forecast_rows(panel, demand, horizon, supply.booked)),
        "open_orders": conform(
            OPEN_ORDERS, open_order_rows(supply.orders, chased["needed_in"], as_of)
        ),
        "histories": demand_histories(panel),
        "model_scores": inputs.point.scores,
        "alerts": stack(ALERTS, alerts),
    }


def _set_levels(
    panel: Panel,
    demand: LeadTimeDemand,
    supply: Supply,
    tables: Frames,
    pool: Pool,
    settings: Settings,
) -> Allocation:
    """By their cost where there is a portfolio, and else by the policy's own rule."""
    if pool.portfolio:
        sales = Sales.of(panel, tables, supply.items)
        return allocate(supply.items, demand, sales, pool.portfolio, tables, settings.purchasing)
    terms = policy_inputs(panel, demand, supply, pool.baskets, settings)
    return Allocation(supply.items, policies.set_levels(demand, terms, pool.policy, settings))


def settle(lines: pd.DataFrame, suppliers: pd.DataFrame, as_of: date, settings: Settings) -> Frames:
    """Apply what spans items to the lines of all shards: minimum values, budget and priority."""
    lines = lines.sort_values(["item_id", "location_id", "action", "order_id"], ignore_index=True)
    is_order = lines["action"] == "order"
    orders, alerts = settle_orders(lines[is_order], suppliers, settings.purchasing)
    recommendations = recommend(pd.concat([orders, lines[~is_order]]))
    return {
        "purchase_recommendations": conform(PURCHASE_RECOMMENDATIONS, recommendations),
        "alerts": stack(ALERTS, alerts),
    }
