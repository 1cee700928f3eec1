"""Enter `planning.plan` in the VN2 inventory challenge: 599 real series, six weekly orders.

Lead time is two weeks, a lost sale costs 1 and a unit left at a week's end 0.2. Weeks 3 to 8 count.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import planning

BENCHMARK, WINNER = 4334, 3763
FIRST, ROUNDS, LEAD = 157, 6, 2
KEY = ["Store", "Product"]


@dataclass(frozen=True)
class Contest:
    """The organiser's tables, each with a row per store and product."""

    demand: pd.DataFrame
    in_stock: pd.DataFrame
    start: pd.DataFrame
    master: pd.DataFrame


def vn2(data: Path) -> Contest:
    demand = pd.read_csv(data / "vn2/Week8_2024-06-03_Sales.csv.gz", index_col=KEY)
    others = (
        pd.read_csv(data / f"vn2/Week0_{name}.csv.gz", index_col=KEY).loc[demand.index]
        for name in ("InStock", "2024-04-08_InitialState", "Master")
    )
    return Contest(demand, *others)


# (week, stock at its start, arrivals per series and week) -> order per series
Buyer = Callable[[int, np.ndarray, np.ndarray], np.ndarray]


def replay(contest: Contest, buyer: Buyer) -> float:
    stock = contest.start["End Inventory"].to_numpy(float)
    arrivals = np.zeros(contest.demand.shape)
    arrivals[:, FIRST : FIRST + LEAD] = contest.start[["In Transit W+1", "In Transit W+2"]]
    cost = 0.0
    for week in range(FIRST, FIRST + ROUNDS + LEAD):
        if week < FIRST + ROUNDS:
            arrivals[:, week + LEAD] = buyer(week, stock, arrivals)
        net = stock + arrivals[:, week] - contest.demand.iloc[:, week].to_numpy()
        stock = np.maximum(net, 0)
        if week >= FIRST + LEAD:
            cost += 0.2 * stock.sum() + np.maximum(-net, 0).sum()
    return cost


def product(contest: Contest, week: int, stock: np.ndarray, arrivals: np.ndarray) -> np.ndarray:
    ids = np.array([f"{item}@{store}" for store, item in contest.demand.index])
    weeks = pd.to_datetime(contest.demand.columns)
    sales = contest.demand.to_numpy()[:, :week]
    row, sold = np.nonzero(sales)
    empty, when = np.nonzero(~contest.in_stock.to_numpy(bool)[:, :week])
    awaited, ahead = np.nonzero(arrivals[:, week : week + LEAD])
    day = pd.Timedelta(days=1)
    tables = {
        "items": {"item_id": ids, "category": contest.master["Department"].astype(str).to_numpy()},
        "item_suppliers": {"item_id": ids, "supplier_id": "S1", "lead_time_days": 7 * LEAD},
        "demand": {"item_id": ids[row], "date": weeks[sold], "quantity": sales[row, sold]},
        "stock": {"item_id": ids, "date": weeks[week] - day, "on_hand": stock},
        "exclusions": {
            "item_id": ids[empty],
            "starts_on": weeks[when],
            "ends_on": weeks[when] + 6 * day,
        },
        "purchase_orders": {
            "order_id": [f"P{number}" for number in range(len(awaited))],
            "item_id": ids[awaited],
            "ordered_on": weeks[week + ahead - LEAD],
            "due_on": weeks[week + ahead],
            "quantity": arrivals[awaited, week + ahead],
        },
    }
    settings = {"purchasing": {"period": "week", "shortage": "lost", "service_level": 1 / 1.2}}
    frames = {name: pd.DataFrame(columns) for name, columns in tables.items()}
    plan = planning.plan(frames, as_of=weeks[week].date(), settings=settings)
    lines = plan["purchase_recommendations"]
    bought = lines[lines["action"] == "order"].groupby("item_id")["quantity"].sum()
    return bought.reindex(ids, fill_value=0).to_numpy(float)


def judge(contest: Contest) -> dict[str, dict[str, float]]:
    cost = replay(contest, partial(product, contest))
    return {"vn2": {"cost": cost, "cost/benchmark": cost / BENCHMARK, "cost/winner": cost / WINNER}}
