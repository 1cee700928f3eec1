"""Follow `planning.plan` in a hub that buys for several branches, and score the whole network."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

import planning

TARGET, SUPPLIER_WEEKS = 0.95, 4
SIDEWAYS_COST = 3  # sending a unit from a branch costs as much as holding it for so many weeks
HUB_LEVELS, BRANCH_LEVELS = (0.5, 0.7, 0.8, 0.9, 0.96, 0.99), (0.9, 0.95, 0.98, 0.99)


@dataclass(frozen=True)
class Network:
    """Weekly demand [items, branches, weeks]. The hub is place number `branches`."""

    name: str
    starts: pd.DatetimeIndex
    demand: np.ndarray
    first: int

    @cached_property
    def weight(self) -> np.ndarray:
        return 1 / np.sqrt((self.demand[..., : self.first].sum(axis=1) ** 2).mean(axis=1))


def make_network(name: str, start: str, demand: np.ndarray, decisions: int) -> Network:
    weeks = demand.shape[2]
    kept = (demand[..., : weeks - decisions].sum(axis=1) > 0).sum(axis=1) >= 6
    return Network(
        name, pd.date_range(start, periods=weeks, freq="7D"), demand[kept], weeks - decisions
    )


def wholesale(data: Path) -> Network:
    """Every third item of the gift wholesaler; its customers are dealt out to four branches."""
    lines = pd.read_parquet(data / "online_retail/online_retail.parquet").dropna(
        subset="CustomerID"
    )
    lines = lines[lines.StockCode.str.match(r"\d{5}") & lines.Quantity.between(1, 20_000)]
    week = (lines.InvoiceDate - pd.Timestamp("2010-12-06")).dt.days.to_numpy() // 7
    item, ids = pd.factorize(lines.StockCode.str.upper(), sort=True)
    demand, inside = np.zeros((len(ids), 4, 52)), (week >= 0) & (week < 52)
    where = item[inside], lines.CustomerID.to_numpy(int)[inside] % 4, week[inside]
    np.add.at(demand, where, lines.Quantity.to_numpy(float)[inside])
    return make_network("wholesale", "2010-12-06", demand[::3], 24)


def spares(data: Path) -> Network:
    """Five real spare-part series of like volume stand for one item at five branches."""
    series = pd.read_parquet(data / "man/man.parquet").iloc[:, 7:].to_numpy(float).clip(0).round()
    series = series[(series[:, :110] > 0).sum(axis=1) >= 2]
    series = series[np.argsort(series[:, :110].sum(axis=1), kind="stable")]
    return make_network(
        "spares", "2012-01-02", series[: len(series) // 5 * 5].reshape(-1, 5, 150), 40
    )


NETWORKS = {each.__name__: each for each in (wholesale, spares)}

# (week, net stock [items, places], orders [items, weeks], moves [items, from, to, weeks])
#   -> this week's order per item, and moves [items, from, to]
Planner = Callable[[int, np.ndarray, np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]


def replay(network: Network, planner: Planner) -> dict[str, float]:
    """What arrives in the morning may be sent on at once. A move takes a week. Demand waits."""
    items, branches, weeks = network.demand.shape
    orders, moves = np.zeros((items, weeks)), np.zeros((items, branches + 1, branches + 1, weeks))
    net, cost, clear = np.zeros((items, branches + 1)), [], []
    net[:, :-1] = np.ceil(network.demand[..., network.first - 26 : network.first].mean(axis=2) * 6)
    for t in range(network.first, weeks):
        orders[:, t], moved = planner(t, net.copy(), orders, moves)
        net[:, -1] += orders[:, t - SUPPLIER_WEEKS]
        net += moves[..., t - 1].sum(axis=1)
        assert (moved.sum(axis=2) <= np.maximum(net, 0) + 1e-6).all(), "more is sent than is there"
        moves[..., t] = moved
        net -= moved.sum(axis=2)
        net[:, :-1] -= network.demand[..., t]
        held = np.maximum(net, 0).sum(axis=1) + SIDEWAYS_COST * moved[:, :-1].sum(axis=(1, 2))
        owed = np.maximum(-net, 0).sum(axis=1)
        cost.append((network.weight * ((1 - TARGET) * held + TARGET * owed)).mean())
        clear.append((net[:, :-1] > -1e-9).mean())
    return {
        "cost": np.mean(cost[SUPPLIER_WEEKS + 1 :]),
        "service": np.mean(clear[SUPPLIER_WEEKS + 1 :]),
    }


def tables(
    network: Network, t: int, net: np.ndarray, orders: np.ndarray, moves: np.ndarray
) -> dict:
    ids = np.array([f"I{row:05d}" for row in range(len(net))])
    places = np.array([*(f"B{n}" for n in range(net.shape[1] - 1)), "hub"])
    starts, week, day = network.starts, pd.Timedelta(days=7), pd.Timedelta(days=1)
    item, branch, sold = np.nonzero(network.demand[..., :t])
    row, placed = np.nonzero(orders[:, :t])
    lines = pd.DataFrame(
        {"item_id": ids[row], "quantity": orders[row, placed], "ordered_on": starts[placed]}
    )
    lines = lines.assign(
        order_id="P" + lines.index.astype(str), location_id="hub", supplier_id="S1"
    )
    lines["due_on"] = lines["ordered_on"] + SUPPLIER_WEEKS * week
    receipts = lines[placed + SUPPLIER_WEEKS < t].rename(columns={"due_on": "received_on"})
    what, source, to, sent = np.nonzero(moves[..., :t])
    columns = {
        "items": {"item_id": ids},
        "item_suppliers": {
            "item_id": ids,
            "supplier_id": "S1",
            "lead_time_days": 7 * SUPPLIER_WEEKS,
        },
        "locations": {
            "location_id": places,
            "supplied_by": np.where(places == "hub", None, "hub"),
            "transfer_days": 7,
        },
        "demand": {
            "item_id": ids[item],
            "location_id": places[branch],
            "date": starts[sold],
            "quantity": network.demand[item, branch, sold],
        },
        "stock": {
            "item_id": np.repeat(ids, len(places)),
            "location_id": np.tile(places, len(ids)),
            "date": starts[t] - day,
            "on_hand": np.maximum(net, 0).ravel(),
            "backordered": np.maximum(-net, 0).ravel(),
        },
        "purchase_orders": lines,
        "receipts": receipts[["order_id", "item_id", "received_on", "quantity"]],
        "transfers": {
            "transfer_id": [f"M{number}" for number in range(len(what))],
            "item_id": ids[what],
            "from_location_id": places[source],
            "to_location_id": places[to],
            "quantity": moves[what, source, to, sent],
            "requested_on": starts[sent],
            "shipped_on": starts[sent],
            "received_on": (starts[sent] + week).where(sent + 1 < t),
        },
    }
    return {name: pd.DataFrame(given) for name, given in columns.items()}


def product(network: Network) -> Planner:
    def planner(
        t: int, net: np.ndarray, orders: np.ndarray, moves: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        known = tables(network, t, net, orders, moves)
        plan = planning.plan(
            known,
            as_of=network.starts[t].date(),
            settings={"purchasing": {"service_level": TARGET}},
        )
        ids, places = (
            pd.Index(known["items"]["item_id"]),
            pd.Index(known["locations"]["location_id"]),
        )
        lines = plan["purchase_recommendations"].query("action == 'order'")
        assert (lines["location_id"] == "hub").all(), "a branch buys for itself"
        sent, moved = plan["transfer_recommendations"], np.zeros(moves.shape[:3])
        ends = (places.get_indexer(sent[end]) for end in ("from_location_id", "to_location_id"))
        np.add.at(
            moved, (ids.get_indexer(sent["item_id"]), *ends), sent["quantity"].to_numpy(float)
        )
        return lines.groupby("item_id")["quantity"].sum().reindex(ids, fill_value=0).to_numpy(
            float
        ), moved

    return planner


def level(past: np.ndarray, weeks: int, chance: float) -> np.ndarray:
    """A negative binomial quantile of demand over `weeks`, from a fading mean and variance."""
    fast, slow = (0.5 ** (np.arange(past.shape[-1])[::-1] / half_life) for half_life in (10, 26))
    rate = np.maximum(past @ fast / fast.sum(), 1e-6)
    variance = np.maximum((past - rate[..., None]) ** 2 @ slow / slow.sum(), 1.05 * rate)
    return stats.nbinom.ppf(chance, weeks * rate**2 / (variance - rate), rate / variance)


def two_levels(network: Network, hub_chance: float, branch_chance: float) -> Planner:
    """Branches top up from the hub, which shares a shortage pro rata and buys for their sum."""

    def planner(
        t: int, net: np.ndarray, orders: np.ndarray, moves: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        past, moved = network.demand[..., :t], np.zeros(moves.shape[:3])
        wanted = np.maximum(
            level(past, 2, branch_chance) - net[:, :-1] - moves[:, -1, :-1, t - 1], 0
        )
        there = net[:, -1] + orders[:, t - SUPPLIER_WEEKS]
        share = np.minimum(there / np.maximum(wanted.sum(axis=1), 1e-9), 1)
        moved[:, -1, :-1] = np.diff(
            np.floor((wanted * share[:, None]).cumsum(axis=1) + 1e-9), prepend=0
        )
        position = net[:, -1] + orders[:, t - SUPPLIER_WEEKS : t].sum(axis=1) - wanted.sum(axis=1)
        return np.maximum(level(past.sum(axis=1), SUPPLIER_WEEKS, hub_chance) - position, 0), moved

    return planner


def rival(network: Network) -> dict[str, float]:
    tried = (
        replay(network, two_levels(network, hub, branch))
        for hub in HUB_LEVELS
        for branch in BRANCH_LEVELS
    )
    return min(tried, key=lambda result: result["cost"])


def judge(network: Network) -> dict[str, dict[str, float]]:
    result = replay(network, product(network))
    ratio = result["cost"] / rival(network)["cost"]
    return {network.name: {"cost/two_levels": ratio, "service": result["service"]}}
