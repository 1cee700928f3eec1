"""What a promised line fill rate costs in money, with real prices, minimums and order costs."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

import planning
from benchmarks.replays import purchases
from benchmarks.replays.panels import DAYS, Case, make_case

TARGETS = (0.90, 0.96)
HOLDING_RATE = 0.2
LEVELS = (0.01, 0.2, 0.4, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.96, 0.98, 0.99, 0.997, 0.9995)


@dataclass(frozen=True)
class Shop:
    """A case, with each item's price and minimum order, and the cost of one order line."""

    case: Case
    price: np.ndarray
    minimum: np.ndarray
    order_cost: float

    @property
    def per_year(self) -> float:
        return 365.25 / DAYS[self.case.period]


def make_shop(name, period, start, demand, lead, decisions, price, minimum, order_cost) -> Shop:
    price = np.asarray(price, float)
    minimum, lead = np.broadcast_to(minimum, len(price)), np.broadcast_to(lead, len(price))
    rows = np.flatnonzero(price > 0)
    case = make_case(
        name, period, start, np.asarray(demand, float)[rows], lead[rows], decisions, rows
    )
    kept = case.category.astype(int)
    case = Case(
        name, period, case.starts, case.demand, case.lead, np.full(len(kept), "all"), case.first
    )
    return Shop(case, price[kept], np.maximum(minimum[kept], 1).astype(float), order_cost)


def man(data: Path) -> Shop:
    t = pd.read_parquet(data / "man/man.parquet")
    terms = t["cost price"], t["min. order quantity"], 5.0
    return make_shop("man", "week", "2012-01-02", t.iloc[:, 7:], t["lead time"], 60, *terms)


def raf(data: Path) -> Shop:
    t = pd.read_parquet(data / "raf/raf.parquet")
    t = t[t["Lead Time (months)"].between(1, 12)]
    lead = t["Lead Time (months)"]
    return make_shop("raf", "month", "1996-01-01", t.iloc[:, 4:], lead, 30, t.iloc[:, 3], 1, 10.0)


def retail(data: Path) -> Shop:
    lines = pd.read_parquet(data / "online_retail/online_retail.parquet")
    lines = lines[lines.StockCode.str.match(r"\d{5}") & lines.Quantity.between(1, 20_000)]
    code, week = (
        lines.StockCode.str.upper(),
        (lines.InvoiceDate - pd.Timestamp("2010-12-06")).dt.days // 7,
    )
    weekly = (
        lines.Quantity.groupby([code, week]).sum().unstack().reindex(columns=range(52)).fillna(0)
    )
    cost, lead = lines.UnitPrice.groupby(code).median() / 2, 1 + np.arange(len(weekly)) % 3
    return make_shop("retail", "week", "2010-12-06", weekly, lead, 22, cost, 12, 0.5)


SHOPS = {shop.__name__: shop for shop in (man, raf, retail)}


def replay(shop: Shop, buyer: purchases.Buyer) -> np.ndarray:
    """Per item: yearly cost of stock and orders, lines served whole and at once, and lines.

    A line is a period with demand. Items count from their first possible delivery on.
    """
    case, rows = shop.case, np.arange(len(shop.price))
    orders, closing = np.zeros(case.demand.shape), np.zeros(case.demand.shape)
    net = np.zeros(len(rows))
    for t in range(case.first, len(case.starts)):
        orders[:, t] = buyer(t, net, orders)
        assert ((orders[:, t] == 0) | (orders[:, t] > shop.minimum - 1e-6)).all(), (
            "under the minimum"
        )
        closing[:, t] = net = net + orders[rows, t - case.lead] - case.demand[:, t]
    scored = np.arange(len(case.starts)) >= (case.first + case.lead)[:, None]
    held = (np.maximum(closing, 0) * scored).sum(axis=1) / scored.sum(axis=1)
    placed = (orders[:, case.first + 1 :] > 0).mean(axis=1) * shop.per_year
    lines = scored & (case.demand > 0)
    cost = HOLDING_RATE * shop.price * held + shop.order_cost * placed
    return np.array([cost, (lines & (closing > -1e-9)).sum(axis=1), lines.sum(axis=1)])


def product(shop: Shop, **purchasing) -> purchases.Buyer:
    """Each item has a supplier of its own, so that the order cost is per line."""
    case = shop.case
    basics = {
        "period": case.period,
        "review_days": round(DAYS[case.period]),
        "holding_rate": HOLDING_RATE,
    }

    def buyer(t: int, net: np.ndarray, orders: np.ndarray) -> np.ndarray:
        known = purchases.tables(case, t, net, orders)
        ids = known["items"]["item_id"]
        known["items"] = pd.DataFrame({"item_id": ids, "unit_cost": shop.price})
        known["suppliers"] = pd.DataFrame({"supplier_id": "S" + ids, "order_cost": shop.order_cost})
        terms = {"supplier_id": "S" + ids, "unit_price": shop.price, "min_order_qty": shop.minimum}
        known["item_suppliers"] = known["item_suppliers"].assign(**terms)
        known["purchase_orders"] = known["purchase_orders"].assign(
            supplier_id=lambda o: "S" + o.item_id.astype(str)
        )
        plan = planning.plan(
            known, as_of=case.starts[t].date(), settings={"purchasing": basics | purchasing}
        )
        lines = plan["purchase_recommendations"]
        bought = lines[lines["action"] == "order"].groupby("item_id")["quantity"].sum()
        return bought.reindex(ids, fill_value=0).to_numpy(float)

    return buyer


def smoothed(shop: Shop) -> tuple[np.ndarray, np.ndarray]:
    """[items, periods] each morning's rate and variance of one period's demand."""
    demand, weight = shop.case.demand, 2 / (shop.per_year * 1.5 + 1)
    rate, variance = np.zeros(demand.shape), np.zeros(demand.shape)
    level, square = demand[:, 0].copy(), demand[:, 0] ** 2
    for t in range(1, demand.shape[1]):
        rate[:, t], variance[:, t] = level, square
        square = square + max(weight / 2, 1 / (t + 1)) * ((demand[:, t] - level) ** 2 - square)
        level = level + max(weight, 1 / (t + 1)) * (demand[:, t] - level)
    return np.maximum(rate, 1e-6), variance


def min_max(shop: Shop, level: float | np.ndarray) -> purchases.Buyer:
    """(s, S): a negative binomial quantile of demand over the cover, and an economic lot on top."""
    case, (rate, variance), rows = shop.case, smoothed(shop), np.arange(len(shop.price))

    def buyer(t: int, net: np.ndarray, orders: np.ndarray) -> np.ndarray:
        mean = rate[:, t] * (case.lead + 1)
        spread = np.maximum(variance[:, t] * (case.lead + 1), 1.05 * mean)
        low = stats.nbinom.ppf(level, mean**2 / (spread - mean), mean / spread)
        yearly = rate[:, t] * shop.per_year
        lot = np.minimum(
            np.sqrt(2 * shop.order_cost * yearly / (HOLDING_RATE * shop.price)), yearly
        )
        position = net + orders[:, :t].sum(axis=1) - orders.cumsum(axis=1)[rows, t - case.lead - 1]
        wanted = np.maximum(np.ceil(low + np.floor(lot) - position - 1e-9), shop.minimum)
        return np.where(position < low - 1e-9, wanted, 0)

    return buyer


def rivals(shop: Shop) -> dict[str, np.ndarray]:
    """Each rival's (line fill, cost) points, with every class's service level set in hindsight."""
    tried = np.array([replay(shop, min_max(shop, level)) for level in LEVELS])
    past = shop.case.demand[:, : shop.case.first]
    abc = np.digitize(pd.Series(past.mean(axis=1) * shop.price).rank(pct=True), [0.5, 0.8])
    xyz = np.digitize(
        pd.Series(past.std(axis=1) / past.mean(axis=1)).rank(pct=True), [1 / 3, 2 / 3]
    )
    curves = {}
    for name, classes in {"one_level": 0 * abc, "abc_xyz": 3 * abc + xyz}.items():
        cost, served, lines = np.einsum("lmi,ic->mlc", tried, np.eye(9)[classes])
        points = set()
        for worth in np.geomspace(1e-3, 1e6, 600):
            best = np.argmin(cost - worth * served, axis=0), np.arange(9)
            points.add((served[best].sum() / lines[0].sum(), cost[best].sum()))
        curves[name] = np.array(sorted(points)).T
    return curves


def compare(result: np.ndarray, curves: dict[str, np.ndarray]) -> dict[str, float]:
    cost, served, lines = result.sum(axis=1)
    ratios = {
        f"cost/{name}": cost / np.exp(np.interp(served / lines, fill, np.log(costs)))
        for name, (fill, costs) in curves.items()
    }
    return {**ratios, "line_fill": served / lines}


def judge(shop: Shop) -> dict[str, dict[str, float]]:
    curves, terms = (
        rivals(shop),
        {"service_scope": "portfolio", "service_measure": "line_fill_rate"},
    )
    return {
        f"{shop.case.name}@{p}": compare(
            replay(shop, product(shop, service_level=p, **terms)), curves
        )
        for p in TARGETS
    }
