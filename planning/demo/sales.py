"""Sales lines, and the dirt that an order desk adds to them."""

import numpy as np
import pandas as pd

from planning.demo.history import DAYS, FRIDAY, WEEKS, History, numbered, worded

CUSTOMERS = 900
FADE_HALF_LIFE_WEEKS = 10
CANCELLED_SHARE, SPECIAL_SHARE, RETURNED_SHARE, LATE_SHARE = 0.008, 0.002, 0.004, 0.005
MISTYPED_SHARE = UNKNOWN_SHARE = 0.0001
CLEARANCE_WEEK = WEEKS - 30


def weekly_chances(stocked: pd.DataFrame, history: History) -> np.ndarray:
    """The chance of a sale for each row of `stocked` and each week."""
    week = np.arange(WEEKS)
    chance, winter, launch, fade, end = (
        stocked[[trait]].to_numpy() for trait in ("chance", "winter", "launch", "fade", "end")
    )
    season = 1 + winter * history.winter(7 * week + 3)
    life = ((week >= launch) & (week < end)) * 0.5 ** (
        np.maximum(week - fade, 0) / FADE_HALF_LIFE_WEEKS
    )
    return np.minimum(chance * season * life, 1)


def make_sales(
    rng: np.random.Generator, stocked: pd.DataFrame, chances: np.ndarray, history: History
) -> pd.DataFrame:
    """What really left the shelves, or came back: `row` of `stocked`, day, quantity, customer."""
    row, week = np.nonzero(rng.random(chances.shape) < chances)
    lines = 1 + rng.poisson(stocked["more_lines"].to_numpy()[row])
    row, week = row.repeat(lines), week.repeat(lines)
    spread = stocked["spread"].to_numpy()[row]
    size = stocked["per_line"].to_numpy()[row] * rng.gamma(spread**-2, spread**2)
    sales = pd.DataFrame(
        {
            "row": row,
            "day": history.day_in_week(week, rng.integers(FRIDAY + 1, size=len(row))),
            "quantity": np.maximum(size.round(), 1),
            "customer": (CUSTOMERS * rng.random(len(row)) ** 2).astype(int),
        }
    )
    returns = _some(rng, sales, RETURNED_SHARE)
    returns["day"] = history.working_day(returns["day"] + rng.integers(2, 20, len(returns)))
    returns["quantity"] = -np.ceil(returns["quantity"] / 2)
    return pd.concat([sales, returns[returns["day"] < DAYS], _clearance(stocked, history)])


def _on_clearance(stocked: pd.DataFrame) -> pd.DataFrame:
    return stocked[(stocked.index % 400 == 11) & (stocked["launch"] == 0)]


def _clearance(stocked: pd.DataFrame, history: History) -> pd.DataFrame:
    """A few items sold in bulk at a trade show, which the buyers know not to learn from."""
    shown = _on_clearance(stocked)
    day = int(history.day_in_week(CLEARANCE_WEEK, FRIDAY))
    quantity = (12 * shown["per_line"]).round()
    return pd.DataFrame({"row": shown.index, "day": day, "quantity": quantity, "customer": 0})


def clearance_exclusions(stocked: pd.DataFrame, history: History) -> pd.DataFrame:
    first, last = history.dates([7 * CLEARANCE_WEEK, 7 * CLEARANCE_WEEK + 6])
    shown = _on_clearance(stocked)[["item_id"]]
    return shown.assign(starts_on=first, ends_on=last, reason="Trade show special")


def demand_table(
    rng: np.random.Generator, sales: pd.DataFrame, stocked: pd.DataFrame, history: History
) -> pd.DataFrame:
    """The sales as the order desk keyed them, with lines that never moved any stock."""
    sold = sales[sales["quantity"] > 0]
    mistyped = _some(rng, sold, MISTYPED_SHARE)
    lines = pd.concat(
        [
            sales.assign(status=0),
            _some(rng, sold, CANCELLED_SHARE).assign(status=1, customer=1),
            _some(rng, sold, SPECIAL_SHARE).assign(status=2, quantity=lambda s: 9 * s["quantity"]),
            mistyped.assign(status=0, quantity=1000 * mistyped["quantity"]),
            mistyped.assign(status=0, quantity=-1000 * mistyped["quantity"]),
            _some(rng, sold, UNKNOWN_SHARE).assign(status=0, row=-1),
        ]
    ).sort_values("day", kind="stable", ignore_index=True)
    recorded = lines["day"] + rng.integers(1, 6, len(lines))
    late = (rng.random(len(lines)) < LATE_SHARE) & (recorded < DAYS)
    customer = numbered("C-", 1001 + lines["customer"])
    return pd.DataFrame(
        {
            "item_id": worded([*stocked["item_id"], "FREIGHT"], lines["row"]),
            "date": history.dates(lines["day"]),
            "quantity": lines["quantity"],
            "location_id": worded(stocked["location_id"], lines["row"].clip(lower=0)),
            "order_id": numbered("SO-", 1_000_000 + CUSTOMERS * lines["day"] + lines["customer"]),
            "customer_id": lines["site_id"].fillna(customer) if "site_id" in lines else customer,
            "status": worded(["shipped", "cancelled", "special"], lines["status"]),
            "recorded_at": history.dates(recorded.where(late)) + np.timedelta64(9, "h"),
        }
    )


def _some(rng: np.random.Generator, lines: pd.DataFrame, share: float) -> pd.DataFrame:
    return lines[rng.random(len(lines)) < share]
