"""The levels of each branch, and what a hub needs beyond those of a single stock point."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from planning.distributions.quantiles import QUANTILE_LEVELS, quantile
from planning.inventory.echelons import Requirements, requirements
from planning.inventory.policies.interface import Levels
from planning.inventory.reorder_points import base_stock_levels, in_units
from planning.purchasing.basis import Basis
from planning.purchasing.levels import daily_demand
from planning.purchasing.network.layout import Network
from planning.purchasing.overrides import overridden_levels
from planning.purchasing.portfolio import Portfolio, line_positions
from planning.purchasing.rounding import FINEST_STEP, legible_step
from planning.purchasing.rows import locate, pick
from planning.purchasing.stocking import Sales
from planning.settings.purchasing import PurchasingSettings

LONGEST_PACK_DAYS = 182
"""The supplier's multiple is broken up for a branch that would take longer than this to sell it."""


class NetworkLevels(NamedTuple):
    """All are `[row]`, and leave out the demand that is certain."""

    levels: Levels
    target: np.ndarray
    required: Requirements
    own: np.ndarray
    """`[row, QUANTILE_LEVELS]` the position that gives each service to the row's own customers."""
    step: np.ndarray
    """What it receives is a multiple of this."""


def network_levels(
    network: Network, own: Basis, pooled: Basis, levels: Levels, portfolio: Portfolio | None
) -> NetworkLevels:
    """`levels` are those of the `pooled` basis, as if all stock could serve every customer.

    The location that buys adds what it takes to have that stock spread over its branches, to fill
    their multiples, and to meet the levels that buyers have set for them.
    """
    tree, items, settings = network.tree, pooled.supply.items, network.settings.purchasing
    demand, is_refilled, hubs = pooled.forecast.demand, tree.parent >= 0, tree.hubs
    target = items["service_level"].to_numpy()
    if settings.service_scope == "portfolio":
        target = np.where(
            is_refilled, np.fmax(target[tree.root], items["own_service_level"]), target
        )
    target = np.clip(target, QUANTILE_LEVELS[1], QUANTILE_LEVELS[-2])

    linked, alone = np.flatnonzero(tree.is_linked), np.zeros(demand.quantiles.shape)
    alone[linked] = _positions(own, items, linked, portfolio, settings)
    mean = own.forecast.demand.expected
    required = requirements(tree, alone, mean, demand.take(hubs), target, network.holding_rate)
    point = in_units(quantile(required.quantiles, required.chance), demand.whole, upward=False)
    is_stocked = ~items["is_unstocked"].to_numpy()[tree.root] & items["is_stocked"].to_numpy()
    foreseen = items["booked_demand"].to_numpy() - pooled.supply.booked_due
    point = np.maximum(point * is_stocked, foreseen)

    single = np.zeros(len(tree))
    single[hubs] = quantile(_positions(pooled, items, hubs, portfolio, settings), target[hubs])
    spread = (point - in_units(single, demand.whole, upward=False)) * is_stocked
    low, high = (np.where(is_refilled, point, each + spread * tree.is_hub) for each in levels)
    step = _steps(items, pooled, point)
    extra = overridden_levels(items, low, high)[0] - low
    extra += (step - demand.whole) / 2 * (point > 0) * (step > legible_step(point))
    extra = tree.over_children(tree.over_echelon(extra * is_refilled))
    extra = np.where(demand.whole, np.floor(extra), extra)
    levels = Levels(np.maximum(low + extra, 0), np.maximum(high + extra, 0))
    return NetworkLevels(levels, target, required, alone, step)


def _positions(
    basis: Basis,
    items: pd.DataFrame,
    rows: np.ndarray,
    portfolio: Portfolio | None,
    settings: PurchasingSettings,
) -> np.ndarray:
    """`[row, QUANTILE_LEVELS]` the position that gives each service, by the settings' measure."""
    demand = basis.forecast.demand
    if settings.service_measure == "cycle" or not len(rows):
        return demand.quantiles[rows]
    if portfolio and settings.service_measure == "line_fill_rate":
        daily, review = daily_demand(demand.usual, basis.panel), basis.supply.items["review_days"]
        items = items.assign(usual_demand=daily, review_days=review)
        sales = Sales.of(basis.base, basis.tables, items)
        positions = line_positions(items, demand, sales, rows, portfolio, settings)
    else:
        positions = base_stock_levels(demand.take(rows))
    # A unit's chance is spread over the half unit on either side of it.
    positions = positions * (demand.expected[rows, None] > 0)
    return positions + demand.whole[rows, None] * (positions > 0) / 2


def _steps(items: pd.DataFrame, basis: Basis, level: np.ndarray) -> np.ndarray:
    """The item's `transfer_multiple`, or else the supplier's multiple, its pack, or a unit."""
    master = basis.tables["items"]
    given = pick(master["transfer_multiple"], locate(items, master, ["item_id"]))
    level = np.fmax(level, items["set_order_up_to"].fillna(items["set_reorder_point"]))
    most = np.maximum(level, LONGEST_PACK_DAYS * np.fmax(items["usual_demand"], items["pace"]))
    multiple, pack = items["order_multiple"], items["pack"]
    conditions = [
        given > 0,
        (multiple > FINEST_STEP) & (multiple <= most),
        (pack != 1) & (pack <= most),
        items["whole_units"],
    ]
    return np.select(conditions, [given, multiple, pack, 1.0], legible_step(np.asarray(level)))
