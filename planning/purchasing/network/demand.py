"""The demand of each hub's echelon, which is the hub and every location below it."""

from dataclasses import replace

import numpy as np
import pandas as pd

from planning.distributions.cover import row_mean
from planning.distributions.families import TINY
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.forecasting.echelons import echelon_history, merged, with_events
from planning.forecasting.probabilistic.interface import Forecast
from planning.forecasting.reconciliation import added_up, reconciled
from planning.purchasing.basis import Basis
from planning.purchasing.known_ahead import CAUSES
from planning.purchasing.levels import covers
from planning.purchasing.network.layout import Network, covering
from planning.purchasing.position import KEY
from planning.purchasing.rounding import exact
from planning.purchasing.rows import locate, pick
from planning.purchasing.supply import Supply
from planning.series.classes import demand_classes
from planning.series.panel import Panel
from planning.series.periods import periods_per_year


def summed(network: Network, panel: Panel) -> Panel:
    """`panel` with its echelon's history in each hub's row."""
    tree, hubs = network.tree, network.tree.hubs
    values, classes, dispersion = panel.values.copy(), panel.demand_class.copy(), panel.dispersion
    values[hubs] = echelon_history(tree, panel.values, panel.whole)
    classes[hubs] = demand_classes(values[hubs])
    if dispersion is not None:
        sold = np.nansum(panel.values, axis=1)
        variance, sold = map(tree.over_echelon, (np.where(sold > 0, dispersion * sold, 0), sold))
        dispersion = np.where(tree.is_hub & (sold > 0), variance / (sold + TINY), dispersion)
    return replace(panel, values=values, demand_class=classes, dispersion=dispersion)


def echelon_terms(network: Network, supply: Supply, panel: Panel) -> Supply:
    """`supply` with each hub's cover lengthened by the mean way from it to a customer."""
    tree, sold = network.tree, np.nansum(panel.values, axis=1)
    sold = sold + TINY * ~tree.is_hub
    way = tree.over_echelon(sold * network.from_root) / tree.over_echelon(sold) - network.from_root
    lead_days = network.lead_days + (np.rint(way) * tree.is_hub)[:, None]
    return covering(supply, lead_days, network.review_days)


def selling_hubs(network: Network, panel: Panel) -> np.ndarray:
    """The hubs with customers of their own. An item that has not sold yet is forecast there."""
    tree, has_sold = network.tree, np.count_nonzero(panel.values > 0, axis=1) > 0
    is_unsold = (tree.over_echelon(has_sold) == 0) & (tree.parent < 0)
    return np.flatnonzero(tree.is_hub & (has_sold | is_unsold))


def own_forecast(
    network: Network,
    by_echelon: LeadTimeDemand,
    at_hubs: LeadTimeDemand | None,
    base: Panel,
    supply: Supply,
) -> LeadTimeDemand:
    """Each row's own sales, on the terms of `supply`. `at_hubs` is that of the `selling_hubs`."""
    tree = network.tree
    own = replace(by_echelon.scaled(1.0 * ~tree.is_hub), cover=covers(supply, base))
    if at_hubs:
        own = merged(own, selling_hubs(network, base), at_hubs)
    year = periods_per_year(base.period)
    return reconciled(tree, own, by_echelon.take(tree.hubs), base.values, network.usual_share, year)


def by_echelon(network: Network, own: Basis, forecast: Forecast, usual: LeadTimeDemand) -> Basis:
    """The basis on which each hub is one stock point, with all the demand and stock below it.

    `forecast` is that of the `summed` history. `usual` is the `own_forecast`, which `own` has with
    what is known ahead.
    """
    tree, tables, ahead = network.tree, own.tables, own.forecast.demand
    echelon = with_events(tree, added_up(tree, usual, forecast.demand.take(tree.hubs)), ahead)
    demand = merged(ahead, tree.hubs, echelon)
    line, hub = tree.above(own.supply.booked["row"].to_numpy())
    booked = pd.concat([own.supply.booked, own.supply.booked.iloc[line].assign(row=hub)])
    supply = replace(own.supply, booked=booked.reset_index(drop=True))
    supply = _with_causes(network, echelon_terms(network, supply, own.base), demand)
    position = supply.items["position"].to_numpy()
    supply = with_downstream(network, supply, tree.over_echelon(position) - position)
    lines = ("demand", "sales_orders", "sites")
    tables = tables | {name: at_roots(network, tables[name], supply.items) for name in lines}
    base = summed(network, own.base)
    panel = base if own.panel is own.base else summed(network, own.panel)
    return Basis(tables, panel, base, supply, replace(forecast, demand=demand))


def with_downstream(network: Network, supply: Supply, downstream: np.ndarray) -> Supply:
    """`supply` with `downstream[row]` in each hub's position, and the transfers by their days."""
    tree, items, lines = network.tree, supply.items, network.awaited
    downstream = exact(downstream * tree.is_hub)
    at_once = downstream + items["inbound"] * tree.is_hub - items["outbound"]
    rows, lines = np.flatnonzero(at_once), lines[~tree.is_hub[lines["to"]]]
    transfers = {
        "row": np.append(rows, lines["to"]),
        "day": np.append(np.zeros(len(rows)), lines["due_in"].clip(lower=0)),
        "quantity": np.append(at_once.iloc[rows], lines["quantity"]),
    }
    position = exact(items["position"] - items["downstream"].fillna(0) + downstream)
    items = items.assign(position=position, downstream=np.where(tree.is_hub, downstream, np.nan))
    return replace(supply, items=items, transfers=pd.DataFrame(transfers))


def at_roots(network: Network, lines: pd.DataFrame, keys: pd.DataFrame) -> pd.DataFrame:
    """`lines`, each at the location that buys for its own. `keys` are the network's rows."""
    if lines.empty:
        return lines
    root = pick(network.tree.root, locate(lines, keys, KEY), -1)
    buyer = keys["location_id"].array.take(root, allow_fill=True)
    return lines.assign(location_id=lines["location_id"].mask(root >= 0, buyer))


def _with_causes(network: Network, supply: Supply, demand: LeadTimeDemand) -> Supply:
    """With what promotions and bookings add over the cover of each hub."""
    tree, items = network.tree, supply.items
    causes = dict.fromkeys(CAUSES, np.zeros(len(tree)))
    causes["booked_demand"] = supply.booked_due
    if events := demand.events:
        promoted, foreseen = (
            row_mean(replace(demand, mean=part).total(demand.cover.lengths))
            for part in (events.promoted, events.booked)
        )
        causes["promoted_demand"] = promoted
        causes["booked_demand"] = exact(causes["booked_demand"] + foreseen)
    columns = {name: items[name].mask(tree.is_hub, each) for name, each in causes.items()}
    return replace(supply, items=items.assign(**columns))
