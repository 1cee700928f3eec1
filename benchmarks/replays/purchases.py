"""Buy what `planning.plan` recommends, period after period, against real demand, and score it."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from benchmarks.replays.panels import DAYS, TARGETS, Case
from benchmarks.replays.rivals import recorded

# (period, net stock at its start, orders placed so far per item and period) -> order per item
Buyer = Callable[[int, np.ndarray, np.ndarray], np.ndarray]


def replay(case: Case, buyer: Buyer) -> dict:
    """An order placed in period t arrives at the start of t + lead; unmet demand waits."""
    items, periods = case.demand.shape
    rows = np.arange(items)
    orders, closing = np.zeros((items, periods)), np.zeros((items, periods))
    net = np.zeros(items)
    for t in range(case.first, periods):
        orders[:, t] = buyer(t, net, orders)
        net = net + orders[rows, t - case.lead] - case.demand[:, t]
        closing[:, t] = net
    return score(case, closing)


def follow(case: Case, levels: np.ndarray) -> dict:
    """Replay the order-up-to levels (items x periods), in whole units."""
    rows = np.arange(len(levels))

    def buyer(t: int, net: np.ndarray, orders: np.ndarray) -> np.ndarray:
        pending = orders[:, :t].sum(axis=1) - orders.cumsum(axis=1)[rows, t - case.lead - 1]
        return np.ceil(np.maximum(levels[:, t] - net - pending, 0) - 1e-9)

    return replay(case, buyer)


def score(case: Case, closing: np.ndarray) -> dict:
    """Score each item from its first possible delivery on."""
    scored = np.arange(closing.shape[1]) >= (case.first + case.lead)[:, None]
    weight, target = case.weight[:, None] * scored, case.target[:, None]
    held, owed = np.maximum(closing, 0), np.maximum(-closing, 0)
    missed = np.minimum(owed, case.demand)
    cost = weight * ((1 - target) * held + target * owed) / np.sqrt(target * (1 - target))
    return {
        "cost": cost.sum() / scored.sum(),
        "stock": (weight * held).sum() / scored.sum(),
        "fill": 1 - (weight * missed).sum() / (weight * case.demand).sum(),
        "service": {str(p): (owed[scored & (target == p)] < 1e-9).mean() for p in TARGETS},
    }


def tables(case: Case, t: int, net: np.ndarray, orders: np.ndarray) -> dict[str, pd.DataFrame]:
    """What an ERP would hold on the morning that period t starts."""
    ids = np.array([f"I{row:05d}" for row in range(len(net))])
    days = np.rint(case.lead * DAYS[case.period]).astype(int)
    item, sold = np.nonzero(case.demand[:, :t])
    row, placed = np.nonzero(orders[:, :t])
    lines = pd.DataFrame(
        {
            "order_id": [f"P{p}-{r}" for r, p in zip(row, placed, strict=True)],
            "item_id": ids[row],
            "supplier_id": "S1",
            "ordered_on": case.starts[placed],
            "due_on": case.starts[placed] + pd.to_timedelta(days[row], unit="D"),
            "quantity": orders[row, placed],
        }
    )
    receipts = lines[placed + case.lead[row] < t].rename(columns={"due_on": "received_on"})
    return {
        "items": pd.DataFrame(
            {"item_id": ids, "category": case.category, "service_level": case.target}
        ),
        "item_suppliers": pd.DataFrame(
            {"item_id": ids, "supplier_id": "S1", "lead_time_days": days}
        ),
        "demand": pd.DataFrame(
            {"item_id": ids[item], "date": case.starts[sold], "quantity": case.demand[item, sold]}
        ),
        "stock": pd.DataFrame(
            {
                "item_id": ids,
                "date": case.starts[t] - pd.Timedelta(days=1),
                "on_hand": np.maximum(net, 0),
                "backordered": np.maximum(-net, 0),
            }
        ),
        "purchase_orders": lines,
        "receipts": receipts[["order_id", "item_id", "received_on", "quantity"]],
        **({"promotions": promotions(case, ids, t + 8)} if case.promotions else {}),
    }


def promotions(case: Case, ids: np.ndarray, end: int) -> pd.DataFrame:
    """A row per item, kind and week before period `end`."""
    parts = []
    for kind, share in case.promotions.items():
        item, week = np.nonzero(share[:, :end])
        amount = "discount" if kind == "price_cut" else "reach"
        columns = {
            "item_id": ids[item],
            "kind": kind,
            "starts_on": case.starts[week],
            amount: share[item, week],
        }
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts, ignore_index=True).assign(
        ends_on=lambda rows: rows.starts_on + pd.Timedelta(days=6)
    )


def product(case: Case, **purchasing) -> Buyer:
    import planning  # The rivals use this module where only statsforecast is installed.

    settings = {
        "purchasing": {"period": case.period, "review_days": round(DAYS[case.period]), **purchasing}
    }

    def buyer(t: int, net: np.ndarray, orders: np.ndarray) -> np.ndarray:
        known = tables(case, t, net, orders)
        plan = planning.plan(known, as_of=case.starts[t].date(), settings=settings)
        lines = plan["purchase_recommendations"]
        bought = lines[lines["action"] == "order"].groupby("item_id")["quantity"].sum()
        return bought.reindex(known["items"]["item_id"], fill_value=0).to_numpy(float)

    return buyer


def judge(case: Case) -> dict[str, dict[str, float]]:
    result, rivals = replay(case, product(case)), recorded("purchases")[case.name]
    ratios = {f"cost/{name}": result["cost"] / rival["cost"] for name, rival in rivals.items()}
    return {case.name: ratios | {f"service@{p}": got for p, got in result["service"].items()}}
