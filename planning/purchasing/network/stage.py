"""From the levels of single stock points to those of a network, and to today's transfers."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from planning.inventory.policies.interface import Levels
from planning.purchasing.basis import Basis
from planning.purchasing.levels import demand_ahead, forecast_rows, horizons, levels_in_force
from planning.purchasing.network.demand import at_roots, with_downstream
from planning.purchasing.network.layout import Network
from planning.purchasing.network.levels import network_levels
from planning.purchasing.network.moves import stranded, todays_moves
from planning.purchasing.network.open_transfers import open_transfer_rows
from planning.purchasing.portfolio import Portfolio
from planning.purchasing.projection import DemandAhead
from planning.purchasing.rounding import exact, legible_step, round_down
from planning.purchasing.rows import total
from planning.purchasing.supply import Supply
from planning.tables.frames import Frames


class NetworkPlan(NamedTuple):
    """`items` have their levels in force. `outputs` are `moves` and `open_transfers`."""

    items: pd.DataFrame
    supply: Supply
    ahead: DemandAhead
    outputs: Frames


def plan_network(
    network: Network,
    own: Basis,
    pooled: Basis,
    levels: Levels,
    deliveries: pd.DataFrame,
    portfolio: Portfolio | None,
) -> NetworkPlan:
    """Set the levels, move what should be moved, and count what is then left for each hub.

    `own` is the basis of each row's own sales, and `pooled` that of its echelon, with `levels`.
    """
    tree, panel, supply = network.tree, pooled.panel, pooled.supply
    tanks = demand_ahead(own.panel, own.supply, own.forecast.demand, own.tables, deliveries)
    deliveries = at_roots(network, deliveries, supply.items)
    ahead = demand_ahead(panel, supply, pooled.forecast.demand, pooled.tables, deliveries)
    below = tree.over_echelon(tanks.tank_demand)
    ahead = replace(ahead, tank_demand=np.where(tree.parent >= 0, below, ahead.tank_demand))

    chosen = network_levels(network, own, pooled, levels, portfolio)
    items = levels_in_force(panel, supply, pooled.forecast, chosen.levels, ahead)
    items["service_level"] = items["service_level"].mask(tree.parent >= 0, chosen.target)
    moves = todays_moves(network, own, items, chosen, tanks.tank_demand)
    supply = with_downstream(network, supply, _downstream(network, own, items, moves))
    items = items.assign(**supply.items[["position", "downstream"]])
    outputs = {"moves": moves, "open_transfers": open_transfer_rows(network.open, network.as_of)}
    return NetworkPlan(items, supply, ahead, outputs)


def as_echelons(network: Network, items: pd.DataFrame) -> pd.DataFrame:
    """The planned `items` as a buyer weighs them: a hub has, awaits and owes what its echelon does.

    `on_hand` is the rest of the position, and so has what is in transit.
    """
    owed, on_order = (
        network.tree.over_echelon(items[name].to_numpy()) for name in ("backordered", "on_order")
    )
    on_order = np.where(items["has_own_level"], items["on_order"], on_order)
    owed = np.maximum(owed, on_order - items["position"])
    return items.assign(
        on_hand=exact(items["position"] + owed - on_order),
        on_order=exact(on_order),
        backordered=exact(owed),
        certain_demand=items["certain_demand"] + owed - items["backordered"],
    )


def sold_downstream(network: Network, own: Basis, forecasts: pd.DataFrame) -> np.ndarray:
    """The part of each of the `forecasts` that a hub does not sell itself; NaN for no hub's."""
    tree, horizon = network.tree, horizons(own.supply, own.panel)
    at_hubs = forecast_rows(
        own.panel, own.forecast.demand, horizon * tree.is_hub, own.supply.booked
    )
    is_hub, downstream = np.repeat(tree.is_hub, horizon), np.full(len(forecasts), np.nan)
    downstream[is_hub] = forecasts["quantity"].to_numpy()[is_hub] - at_hubs["quantity"]
    return np.maximum(downstream, 0)


def _downstream(
    network: Network, own: Basis, items: pd.DataFrame, moves: pd.DataFrame
) -> np.ndarray:
    """`[row]` what the locations below it add to its position: all that is not `stranded`.

    A level that a buyer has set for the hub is for its own stock, once its branches are served.
    """
    tree, before = network.tree, own.supply.items["position"].to_numpy()
    came, went = (
        total(moves["quantity"], moves[end].to_numpy(), len(tree)) for end in ("to", "source")
    )
    after = before + came - went
    idle = stranded(network, items, after)
    idle = round_down(idle, np.where(items["whole_units"], 1, legible_step(idle)))
    lacking = np.maximum(items["reorder_point"].to_numpy() - after, 0) * ~tree.is_hub
    is_set = items["has_own_level"] & (tree.parent < 0)
    counted = np.where(is_set, after - tree.over_echelon(lacking), tree.over_echelon(before - idle))
    return counted - before
