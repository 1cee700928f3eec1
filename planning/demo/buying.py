"""The orders, receipts and stock of a plain buyer, who tops up to a maximum once a week."""

import numpy as np
import pandas as pd

from planning.demo.branches import transfer_table
from planning.demo.catalogue import MAX_SUPPLIERS
from planning.demo.history import DAYS, WEEKS, History, numbered, worded
from planning.tables.frames import Frames

COUNTED_MONTHS = 15
SAFETY_DEVIATIONS = 2.3
WEEKS_PER_ORDER, WEEKS_PER_REFILL = 12, 3
MEMORY_WEEKS = 26
"""The buyer notices a dying item this late, which leaves dead stock."""
SPLIT_SHARE, CANCELLED_SHARE, FORGOTTEN_SHARE = 0.06, 0.01, 0.0003


def buying_tables(
    rng: np.random.Generator,
    stocked: pd.DataFrame,
    chances: np.ndarray,
    sales: pd.DataFrame,
    history: History,
) -> Frames:
    """`stocked` holds its supplier's traits too. Stock is what came in less what went out."""
    sold = _running_total(sales, len(stocked))
    minimum, maximum = _levels(rng, stocked, chances, sold)
    opening = np.ceil(maximum[:, 0] * rng.uniform(0.6, 1, len(stocked)))
    unreplenished, hub = opening[:, None] - sold, stocked["hub"].to_numpy()
    refills = _weekly_orders(stocked[hub >= 0], minimum, maximum, unreplenished, history)
    days = stocked["transfer_days"].to_numpy()[refills["row"]].astype(int)
    refills["arrives"] = history.working_day(refills["day"].to_numpy() + days)
    unreplenished -= _running_total(refills.assign(row=hub[refills["row"]]), len(stocked))
    orders = _weekly_orders(stocked[hub < 0], minimum, maximum, unreplenished, history)
    receipts = _receipts(rng, orders, stocked, history)
    orders["closed"] = receipts.groupby("order")["day"].max()
    receipts = receipts[receipts["day"] < DAYS]
    came = pd.concat([receipts, refills.assign(day=refills["arrives"]).query("day < @DAYS")])
    net_stock = unreplenished + _running_total(came, len(stocked))
    order_lines = _order_table(rng, orders, stocked, history)
    received = order_lines[["order_id", "item_id"]].iloc[receipts["order"]]
    return {
        "stock": _stock_table(net_stock, stocked, history),
        "purchase_orders": order_lines,
        "transfers": transfer_table(refills, stocked, history),
        "receipts": received.assign(
            received_on=history.dates(receipts["day"]), quantity=receipts["quantity"].to_numpy()
        ),
    }


def _running_total(moves: pd.DataFrame, rows: int) -> np.ndarray:
    """For each row and day, the quantity moved up to the end of that day."""
    daily = np.bincount(moves["row"] * DAYS + moves["day"], moves["quantity"], rows * DAYS)
    return daily.reshape(rows, DAYS).cumsum(axis=1, dtype=np.float32)


def _levels(
    rng: np.random.Generator, stocked: pd.DataFrame, chances: np.ndarray, sold: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The buyer's minimum and maximum in each week: about right, and slow to come down."""
    per_line, more_lines, spread, lead_days, launch, end = (
        stocked[[trait]].to_numpy()
        for trait in ("per_line", "more_lines", "spread", "lead_time_days", "launch", "end")
    )
    week = np.arange(WEEKS)
    soon, past = np.minimum(week + 4, WEEKS - 1), np.maximum(week - MEMORY_WEEKS, 0)
    chance = np.maximum(chances[:, soon], 0.8 * chances[:, past])
    size = per_line * (1 + more_lines)
    mean, variance = chance * size, chance * size**2 * (1 - chance + spread**2 + more_lines / 4)
    for_tanks = stocked["chance"].to_numpy() == 0
    weekly = np.diff(sold[for_tanks, ::7])
    mean[for_tanks], variance[for_tanks] = weekly.mean(1)[:, None], weekly.var(1)[:, None]
    hub, trade = stocked["hub"].to_numpy(), stocked["trade"].to_numpy()
    with_branches = 1 + np.bincount(hub + 1, trade, len(hub) + 1)[1:, None]
    mean, variance, is_branch = mean * with_branches, variance * with_branches, hub[:, None] >= 0
    cover = np.where(is_branch, stocked[["transfer_days"]], lead_days) / 7 + 1
    judgement = rng.lognormal(0, 0.2, (len(stocked), 1)) * ((week >= launch - 4) & (week < end))
    minimum = judgement * (mean * cover + SAFETY_DEVIATIONS * np.sqrt(variance * cover))
    return minimum, minimum + judgement * mean * np.where(
        is_branch, WEEKS_PER_REFILL, WEEKS_PER_ORDER
    )


def _weekly_orders(
    stocked: pd.DataFrame,
    minimum: np.ndarray,
    maximum: np.ndarray,
    unreplenished: np.ndarray,
    history: History,
) -> pd.DataFrame:
    """`unreplenished` is the stock that each day would end with if nothing were ever bought.

    The arrays have every row, of which `stocked` may be some.
    """
    rows, box = stocked.index.to_numpy(), stocked["box"].to_numpy()
    minimum, maximum = minimum[rows], maximum[rows]
    days = history.day_in_week(np.arange(WEEKS), stocked[["order_weekday"]].to_numpy())
    quantities, bought = np.zeros(minimum.shape), np.zeros(len(stocked))
    for week in range(1, WEEKS):
        position = unreplenished[rows, days[:, week] - 1] + bought
        boxes = np.ceil((maximum[:, week] - position) / box)
        quantities[:, week] = np.where(position < minimum[:, week], boxes * box, 0)
        bought += quantities[:, week]
    when, row = np.nonzero(quantities.T)
    orders = {"row": rows[row], "day": days[row, when], "quantity": quantities[row, when]}
    return pd.DataFrame(orders)


def _receipts(
    rng: np.random.Generator, orders: pd.DataFrame, stocked: pd.DataFrame, history: History
) -> pd.DataFrame:
    """Every order's deliveries, those still to come included. Some come in two parts."""
    usual = (stocked["lead_time_days"] * stocked["lateness"]).to_numpy()[orders["row"]]
    taken = np.maximum(usual * rng.lognormal(0, 0.18, len(orders)), 1).round().astype(int)
    first = orders.assign(order=orders.index, day=orders["day"] + taken)
    held_back = (first["quantity"] // 3).where(rng.random(len(first)) < SPLIT_SHARE, 0)
    rest = first.assign(quantity=held_back, day=first["day"] + rng.integers(4, 15, len(first)))
    first["quantity"] -= held_back
    receipts = pd.concat([first, rest[held_back > 0]], ignore_index=True)
    return receipts.assign(day=history.working_day(receipts["day"].to_numpy()))


def _order_table(
    rng: np.random.Generator, orders: pd.DataFrame, stocked: pd.DataFrame, history: History
) -> pd.DataFrame:
    """The orders, followed by a few that never came: cancelled, or left open by mistake."""
    orders = orders.assign(status=np.where(orders["closed"] < DAYS, "closed", "open"))
    orders.loc[(orders["day"] == DAYS - 1) & (orders["row"] % 4 == 0), "status"] = "draft"
    fate = np.where(orders["day"] < DAYS - 200, rng.random(len(orders)), 1)
    void = orders.assign(day=orders["day"] + 7, closed=orders["day"] + 9, status="cancelled")
    void.loc[fate < FORGOTTEN_SHARE, ["closed", "status"]] = [DAYS, "open"]
    orders = pd.concat([orders, void[fate < CANCELLED_SHARE]], ignore_index=True)
    orders = orders.drop_duplicates(["row", "day"], ignore_index=True)
    terms = stocked.iloc[orders["row"]].reset_index(drop=True)
    number = orders["day"] // 7 * MAX_SUPPLIERS + terms["supplier"]  # One order a week.
    due = history.working_day((orders["day"] + terms["lead_time_days"]).to_numpy())
    return terms[["item_id", "location_id", "supplier_id"]].assign(
        order_id=numbered("PO-", 100_000 + number),
        ordered_on=history.dates(orders["day"]),
        quantity=orders["quantity"],
        due_on=history.dates(due),
        status=orders["status"],
        closed_on=history.dates(orders["closed"].where(orders["closed"] < DAYS)),
    )


def _stock_table(net_stock: np.ndarray, stocked: pd.DataFrame, history: History) -> pd.DataFrame:
    days = history.month_ends(COUNTED_MONTHS)
    row, count = np.nonzero(days >= 7 * (stocked[["launch"]].to_numpy() - 4))
    net = net_stock[row, days[count]]
    return pd.DataFrame(
        {
            "item_id": worded(stocked["item_id"], row),
            "date": history.dates(days[count]),
            "on_hand": np.maximum(net, 0),
            "location_id": worded(stocked["location_id"], row),
            "backordered": np.maximum(-net, 0),
        }
    )
