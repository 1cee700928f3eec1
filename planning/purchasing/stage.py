"""Purchasing from end to end: learn across items, decide per item, settle across items."""

from dataclasses import dataclass, replace
from datetime import date

import pandas as pd

from planning.forecasting import point
from planning.forecasting.monitoring import drift_alerts
from planning.forecasting.probabilistic.ensemble import Ensemble
from planning.forecasting.probabilistic.records import ensemble_records
from planning.forecasting.promotions.baseline import (
    Promoted,
    PromotionPool,
    fit_promotions,
    without_promotions,
)
from planning.purchasing import policies
from planning.purchasing.alerts import supply_alerts
from planning.purchasing.basis import Basis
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
    longest_covers,
    policy_inputs,
)
from planning.purchasing.limits import with_limits
from planning.purchasing.lines import needs, propose_lines
from planning.purchasing.lots import Baskets, fit_baskets
from planning.purchasing.misquotes import Misquotes, find_misquotes, misquote_alerts
from planning.purchasing.network.alerts import location_alerts, network_alerts
from planning.purchasing.network.demand import (
    by_echelon,
    echelon_terms,
    own_forecast,
    selling_hubs,
    summed,
)
from planning.purchasing.network.lanes import Lanes
from planning.purchasing.network.layout import Network, lay_out
from planning.purchasing.network.lines import transfer_lines
from planning.purchasing.network.links import places_in_network
from planning.purchasing.network.open_transfers import with_transfers
from planning.purchasing.network.stage import as_echelons, plan_network, sold_downstream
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
from planning.tables.frames import Frames, among, conform, stack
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
    lanes: Lanes
    portfolio: Portfolio | None = None


def pool(tables: Frames, as_of: date, settings: Settings, sampled_share: float = 1.0) -> Pool:
    """Learn from the clean tables of a sample, which holds `sampled_share` of all items."""
    span, tables = survey(tables, as_of), with_transfers(tables)
    panel = build_panel(tables, as_of, settings, span, also=places_in_network(tables))
    book, lanes = order_book(tables, as_of, settings), Lanes.fit(panel, tables, settings)
    delays = learn_supplier_delays(tables, book, as_of)
    supply = assess_supply(panel, tables, book, delays, settings)
    network, supply = lay_out(supply, tables, lanes, as_of, settings)
    promotions = fit_promotions(panel, tables, covers(supply, panel), span, settings)
    base, promoted = without_promotions(panel, tables, promotions, span, settings)
    history, terms = _to_forecast(network, base, supply)
    forecasting = point.fit_pool(history, settings, forecast_terms(terms, panel))
    inputs = forecast_inputs(history, terms, forecasting, settings)
    rates = daily_demand(inputs.point.mean, panel)
    baskets = fit_baskets(terms.items, rates, sampled_share, settings)
    policy, misquotes = policies.fit_pool(inputs, settings), find_misquotes(supply.items)
    pooled = Pool(span, forecasting, delays, misquotes, baskets, policy, promotions, lanes)
    if not policies.is_allocated(settings):
        return pooled
    own = Basis(tables, panel, base, supply, policies.predict(inputs, policy, settings))
    _, basis = _look_ahead(own, promoted, network, pooled, settings)
    basis, past = (
        _limited(basis, book, pooled, settings),
        policies.past_forecasts(inputs, policy, settings),
    )
    items, demand, is_whole = basis.supply.items, basis.forecast.demand, sampled_share == 1
    sales = Sales.of(basis.base, basis.tables, items)
    portfolio = fit_portfolio(items, demand, sales, past, tables, is_whole, settings.purchasing)
    return replace(pooled, portfolio=portfolio)


def pool_records(pool: Pool, locations: pd.DataFrame, as_of: date, settings: Settings) -> Frames:
    """Output rows that are about all items at once."""
    learned = pool.policy.forecast
    records = ensemble_records(learned) if isinstance(learned, Ensemble) else {}
    alerts = [
        span_alerts(pool.span, as_of, settings.purchasing.period),
        records.get("alerts", conform(ALERTS)),
        *pool.promotions.alerts(),
        *location_alerts(pool.lanes, locations),
        *(pool.portfolio.alerts() if pool.portfolio else ()),
    ]
    return records | {"alerts": stack(ALERTS, alerts)}


def decide(
    tables: Frames, deliveries: pd.DataFrame, pool: Pool, as_of: date, settings: Settings
) -> Frames:
    """Plan the items of one shard. All is output but `lines`, `moves` and `curve_parts`."""
    tables = with_transfers(tables)
    deliveries = deliveries[among(deliveries["item_id"], tables["items"]["item_id"])]
    places = pd.concat(lines[KEY] for lines in (deliveries, open_sales(tables, as_of)))
    panel = build_panel(tables, as_of, settings, pool.span, also=places_in_network(tables, places))
    book = order_book(tables, as_of, settings)
    supply = assess_supply(panel, tables, book, pool.delays, settings)
    network, supply = lay_out(supply, tables, pool.lanes, as_of, settings)
    base, promoted = without_promotions(panel, tables, pool.promotions, pool.span, settings)
    inputs = forecast_inputs(*_to_forecast(network, base, supply), pool.forecasting, settings)
    own = Basis(tables, panel, base, supply, policies.predict(inputs, pool.policy, settings))
    own, basis = _look_ahead(own, promoted, network, pool, settings)
    basis = _limited(basis, book, pool, settings)
    allocation = _set_levels(basis, pool, settings)
    basis = replace(basis, supply=replace(basis.supply, items=allocation.items))
    panel, supply, demand = basis.panel, basis.supply, basis.forecast.demand
    if network:
        planned = plan_network(network, own, basis, allocation.levels, deliveries, pool.portfolio)
        items, supply, ahead, outputs = planned
    else:
        ahead = demand_ahead(panel, supply, demand, tables, deliveries)
        items, outputs = (
            levels_in_force(panel, supply, basis.forecast, allocation.levels, ahead),
            {},
        )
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
    forecasts = forecast_rows(panel, demand, horizons(supply, panel), supply.booked)
    if network:
        alerts += network_alerts(network, items, outputs["moves"])
        forecasts["downstream"] = sold_downstream(network, own, forecasts)
        outputs["moves"] = transfer_lines(network, items, outputs["moves"])
    buying = as_echelons(network, items) if network else items
    return outputs | {
        "lines": propose_lines(buying, ranked_by, chased, as_of, settings.purchasing.holding_rate),
        **({} if allocation.curve is None else {"curve_parts": allocation.curve}),
        "surplus": find_surplus(items, supply, as_of),
        "reorder_points": conform(REORDER_POINTS, items.filter(REORDER_POINTS.names)),
        "forecasts": conform(FORECASTS, forecasts),
        "open_orders": conform(
            OPEN_ORDERS, open_order_rows(supply.orders, chased["needed_in"], as_of)
        ),
        "histories": demand_histories(panel),
        "model_scores": inputs.point.scores,
        "alerts": stack(ALERTS, alerts),
    }


def _to_forecast(network: Network | None, base: Panel, supply: Supply) -> tuple[Panel, Supply]:
    """A hub is forecast on the history and the cover of its whole echelon."""
    if network is None:
        return base, supply
    return summed(network, base), echelon_terms(network, supply, base)


def _look_ahead(
    own: Basis, promoted: Promoted | None, network: Network | None, pool: Pool, settings: Settings
) -> tuple[Basis, Basis]:
    """Add what is known ahead to the forecast: of each row's own sales, and of its echelon's."""
    forecast = usual = own.forecast
    if network:
        at_hubs, rows = None, selling_hubs(network, own.base)
        if len(rows):
            furthest = longest_covers(own.supply).max()
            items, lead_days = own.supply.items.iloc[rows], own.supply.lead_days[rows]
            theirs = replace(own.supply, items=items, lead_days=lead_days, outlook_days=furthest)
            inputs = forecast_inputs(own.base.take(rows), theirs, pool.forecasting, settings)
            at_hubs = policies.predict(inputs, pool.policy, settings).demand
        demand = own_forecast(network, forecast.demand, at_hubs, own.base, own.supply)
        usual = replace(forecast, demand=demand)
    ahead, supply = with_known_ahead(usual, own.panel, own.supply, own.tables, promoted, pool.span)
    own = replace(own, forecast=ahead, supply=supply)
    return own, by_echelon(network, own, forecast, usual.demand) if network else own


def _limited(basis: Basis, book: pd.DataFrame, pool: Pool, settings: Settings) -> Basis:
    given = basis.supply, basis.panel, basis.forecast.demand, basis.tables
    return replace(basis, supply=with_limits(*given, book, pool.baskets, settings.purchasing))


def _set_levels(basis: Basis, pool: Pool, settings: Settings) -> Allocation:
    """By their cost where there is a portfolio, and else by the policy's own rule."""
    items, demand, tables = basis.supply.items, basis.forecast.demand, basis.tables
    if pool.portfolio:
        sales = Sales.of(basis.base, tables, items)
        return allocate(items, demand, sales, pool.portfolio, tables, settings.purchasing)
    terms = policy_inputs(basis.base, demand, basis.supply, pool.baskets, settings)
    return Allocation(items, policies.set_levels(demand, terms, pool.policy, settings))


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
