"""From the planned rows to the moves of today, and to the stock that a hub can count on."""

import numpy as np
import pandas as pd

from planning.distributions.quantiles import quantile
from planning.inventory.redistribution import (
    LONGEST_SAVING_DAYS,
    SURPLUS_DAYS,
    Costs,
    Needs,
    Routes,
    Stock,
    redistribute,
)
from planning.inventory.reorder_points import in_units
from planning.purchasing.basis import Basis
from planning.purchasing.levels import daily_demand
from planning.purchasing.network.layout import Network
from planning.purchasing.network.levels import NetworkLevels
from planning.purchasing.rounding import exact
from planning.purchasing.rows import greatest, total
from planning.purchasing.supply import Supply
from planning.series.periods import DAYS_PER_YEAR


def todays_moves(
    network: Network, own: Basis, items: pd.DataFrame, levels: NetworkLevels, tanks: np.ndarray
) -> pd.DataFrame:
    """A `quantity` from each row `source` to a row `to`, with the figures that explain it.

    `items` have their levels in force, and `tanks[row]` is what its own tanks add to its demand.
    """
    tree, settings = network.tree, network.settings.transfers
    wait = _days_to_supply(network, own.supply)
    needs, stock = _needs(network, own, items, levels, tanks), _stock(network, own.supply, wait)
    routes = _routes(network, items, levels.step, wait)
    costs = Costs(settings.move_cost_days, settings.no_return_days)
    source, to, quantity = redistribute(tree, needs, stock, routes, costs)

    is_refill, position = tree.parent[to] == source, stock.held + stock.awaited
    entry = np.where(is_refill & tree.is_hub[to], len(tree) + np.searchsorted(tree.hubs, to), to)
    sent = total(quantity, source, len(tree))
    coming = np.where(is_refill, total(quantity * is_refill, to, len(tree))[to], 0)
    columns = {
        "source": source,
        "to": to,
        "quantity": exact(quantity),
        "has": exact(np.where(is_refill, tree.over_echelon(position)[to], position[to])),
        "needs": needs.reorder_point[entry],
        "refilled": coming,
        "step": levels.step[to],
        "source_keeps": exact(position - sent)[source],
        "source_needs": needs.reorder_point[source],
        "awaits_delivery": (sent > items["on_hand"].to_numpy() - items["outbound"] + 1e-6)[source],
    }
    return pd.DataFrame({name: np.asarray(each) for name, each in columns.items()})


def stranded(network: Network, items: pd.DataFrame, position: np.ndarray) -> np.ndarray:
    """`[row]` what a branch will neither sell before a purchase could reach it, nor pass on.

    `position[row]` is its own after today's moves. Surplus is not stranded, as it will be moved.
    """
    tree, cost = network.tree, network.settings.transfers.move_cost_days
    rate, level = items["daily_demand"].to_numpy(), items["order_up_to"].to_numpy()
    stays = level + rate * max(SURPLUS_DAYS, cost) if cost < LONGEST_SAVING_DAYS else np.inf
    sells = level + rate * items["cover_days"].to_numpy()[tree.root]
    return np.maximum(np.minimum(position, stays) - sells, 0) * (tree.parent >= 0) * ~tree.is_hub


def _needs(
    network: Network, own: Basis, items: pd.DataFrame, levels: NetworkLevels, tanks: np.ndarray
) -> Needs:
    tree, hubs, demand = network.tree, network.tree.hubs, own.forecast.demand
    certain = tanks + own.supply.booked_due
    for_own = quantile(levels.own, levels.required.own_chance)
    for_own = in_units(for_own, demand.whole, upward=False) + certain
    in_echelon = (items["certain_demand"] - items["backordered"]).to_numpy()

    def entries(name: str, at_hubs: np.ndarray | float) -> np.ndarray:
        column = items[name].fillna(0).to_numpy()
        return np.append(np.where(tree.is_hub, at_hubs, column), column[hubs])

    required = levels.required.quantiles + in_echelon[:, None]
    return Needs(
        quantiles=np.vstack([levels.own + certain[:, None], required[hubs]]),
        weight=1 / (1 - np.append(levels.target, levels.target[hubs])),
        reorder_point=entries("reorder_point", for_own),
        order_up_to=entries("order_up_to", for_own),
        minimum=entries("set_reorder_point", 0.0),
        daily_demand=entries("daily_demand", daily_demand(demand.mean, own.panel)),
    )


def _stock(network: Network, supply: Supply, wait: np.ndarray) -> Stock:
    """A hub may send on what is due this very day. What customers have booked stays for them."""
    tree, items, orders, sent = network.tree, supply.items, supply.awaited, network.awaited
    row, cover_days = orders["row"].to_numpy(), items["cover_days"].to_numpy()
    is_today = (orders["status"] == "open") & (orders["due_in"] == 0) & (orders["expected_in"] == 0)
    today = total(orders["awaited"] * is_today, row, len(tree))
    is_today = (sent["status"] == "shipped") & (sent["due_in"] == 0)
    today += total(sent["quantity"] * is_today, sent["to"].to_numpy(), len(tree))
    is_late = ~tree.is_hub[row] & ~(orders["expected_in"] <= cover_days[row])
    late = total(orders["awaited"] * is_late, row, len(tree))

    held = (items["on_hand"] - items["backordered"] - items["outbound"]).to_numpy() + today
    booked, until = supply.booked, np.where(tree.is_hub, wait, supply.outlook_days)
    is_reserved = booked["due_in"] <= until[booked["row"]]
    reserved = total(booked["quantity"] * is_reserved, booked["row"].to_numpy(), len(tree))
    free = np.maximum(held - reserved - today * ~tree.is_hub, 0)
    return Stock(exact(free), exact(held), exact(items["position"].to_numpy() - held - late))


def _days_to_supply(network: Network, supply: Supply) -> np.ndarray:
    """`[row]` the days until it next gets stock after today, from open lines or a new one."""
    tree, orders, sent = network.tree, supply.awaited, network.awaited
    day = np.append(orders["expected_in"], sent["due_in"])
    row = np.append(orders["row"], sent["to"])
    wait = -greatest(-day[day > 0], row[day > 0], len(tree))
    wait = np.fmin(wait, np.where(tree.parent < 0, supply.items["lead_time_days"], np.inf))
    for hubs in tree.hubs_upward()[-2::-1]:
        wait[hubs] = np.minimum(wait[hubs], wait[tree.parent[hubs]] + network.days[hubs])
    return wait


def _routes(network: Network, items: pd.DataFrame, step: np.ndarray, wait: np.ndarray) -> Routes:
    """Nothing is sent to a closed location until the next review would be too late."""
    tree, opening, settings = network.tree, network.opening, network.settings
    rows, book = np.arange(len(tree)), network.book
    arrives_in = opening.next_open(rows, network.days)
    is_open = arrives_in < network.days + network.review_days
    is_held = (items["buying"] == "held").to_numpy() & (tree.parent >= 0)
    opens_in = opening.next_open(tree.parent, 0)
    wait = np.where(tree.parent < 0, wait, np.where(opens_in > 0, opens_in, wait[tree.parent]))
    holding = items["unit_value"].to_numpy() * network.holding_rate / DAYS_PER_YEAR
    return Routes(
        step=step,
        days=network.days,
        wait=wait,
        can_send=opening.next_open(rows, 0) == 0,
        can_receive=is_open & ~is_held,
        line_cost=settings.transfers.line_cost / np.where(holding > 0, holding, np.inf),
        barred=np.unique(book["to"].to_numpy() * len(tree) + book["source"].to_numpy()),
    )
