"""What the company knows of the weeks to come: promotions, bookings, closures and the weather."""

import numpy as np
import pandas as pd

from planning.demo.branches import BRANCHES
from planning.demo.history import DAYS, FRIDAY, WEEKS, History, numbered, worded
from planning.demo.sales import CUSTOMERS
from planning.demo.sites import AREAS, SEASONAL_SWING
from planning.tables.inputs import MAIN_LOCATION

PROMOTION_WEEKS, BETWEEN_PROMOTIONS = 2, 17
LINES_PER_DISCOUNT = {"flyer": 16.0, "counter display": 8.0}
"""The further lines that a promoted week brings, on average, per share off the price."""
ENTERED_DAYS_AHEAD = 42
FORECAST_DAYS, COLD_DAYS, COLDER = 10, slice(1, 7), 7.0


def make_promotions(rng: np.random.Generator, stocked: pd.DataFrame) -> pd.DataFrame:
    """Half of the items that sell every week are promoted in turn: `row` of `stocked`, and week."""
    is_steady = (stocked["chance"] > 0.85) & (stocked["launch"] == 0)
    rows = stocked.index[is_steady & np.isinf(stocked["fade"]) & np.isinf(stocked["end"])][::2]
    turn = np.arange(WEEKS + ENTERED_DAYS_AHEAD // 7) + np.arange(len(rows))[:, None]
    place, week = np.nonzero(turn % BETWEEN_PROMOTIONS == (WEEKS + 1) % BETWEEN_PROMOTIONS)
    kind = worded(list(LINES_PER_DISCOUNT), rng.integers(len(LINES_PER_DISCOUNT), size=len(week)))
    discount = rng.choice([0.1, 0.15, 0.25], len(week))
    return pd.DataFrame({"row": rows[place], "week": week, "kind": kind, "discount": discount})


def promoted_sales(
    rng: np.random.Generator, promotions: pd.DataFrame, stocked: pd.DataFrame, history: History
) -> pd.DataFrame:
    """The lines that past promotions added, with the columns of `make_sales`."""
    weekly = promotions["kind"].map(LINES_PER_DISCOUNT).astype(float) * promotions["discount"]
    lines = promotions.loc[promotions.index.repeat(rng.poisson(PROMOTION_WEEKS * weekly))]
    row, count = lines["row"].to_numpy(), len(lines)
    week = lines["week"].to_numpy() + rng.integers(PROMOTION_WEEKS, size=count)
    sales = {
        "row": row,
        "day": history.day_in_week(week, rng.integers(FRIDAY + 1, size=count)),
        "quantity": np.ceil(stocked["per_line"].to_numpy()[row] * rng.uniform(0.5, 1.5, count)),
        "customer": rng.integers(CUSTOMERS, size=count),
    }
    return pd.DataFrame(sales)[week < WEEKS]


def promotion_table(
    promotions: pd.DataFrame, stocked: pd.DataFrame, history: History
) -> pd.DataFrame:
    first = 7 * promotions["week"]
    return promotions.assign(
        item_id=worded(stocked["item_id"], promotions["row"]),
        location_id=MAIN_LOCATION,
        starts_on=history.dates(first),
        ends_on=history.dates(first + 7 * PROMOTION_WEEKS - 1),
        recorded_at=history.dates(first - ENTERED_DAYS_AHEAD) + np.timedelta64(9, "h"),
    )


def sales_order_table(
    rng: np.random.Generator, stocked: pd.DataFrame, history: History
) -> pd.DataFrame:
    """An open line on one in 25 of the items that often sell. Every fourth is for a project."""
    is_live = (stocked["chance"] > 0.3) & np.isinf(stocked["fade"]) & np.isinf(stocked["end"])
    items = stocked[is_live].iloc[::25].reset_index(drop=True)
    count, usual_lines = len(items), np.where(items.index % 4 == 0, 10, 1)
    ordered, customer = DAYS - rng.integers(1, 15, count), rng.integers(CUSTOMERS, size=count)
    return items[["item_id", "location_id"]].assign(
        order_id=numbered("SO-", 1_000_000 + CUSTOMERS * ordered + customer),
        customer_id=numbered("C-", 1001 + customer),
        ordered_on=history.dates(ordered),
        due_on=history.dates(history.working_day(DAYS + rng.integers(8, 30, count))),
        quantity=np.ceil(usual_lines * items["per_line"]),
    )


def closure_table(suppliers: pd.DataFrame, has_branch: bool, history: History) -> pd.DataFrame:
    """The last supplier is about to shut for two weeks, and a branch takes stock for two days."""
    stocktake = int(history.day_in_week(WEEKS, 0))
    closures = {
        "supplier_id": [suppliers["supplier_id"].iloc[-1], None],
        "location_id": [None, BRANCHES["location_id"].iloc[0]],
        "starts_on": history.dates([DAYS + 7, stocktake]),
        "ends_on": history.dates([DAYS + 20, stocktake + 1]),
        "recorded_at": history.dates([DAYS - 30, DAYS - 10]) + np.timedelta64(9, "h"),
    }
    return pd.DataFrame(closures).head(1 + has_branch)


def forecast_table(history: History) -> pd.DataFrame:
    """Yesterday's weather forecast, which has a cold snap in it."""
    days = DAYS + np.arange(FORECAST_DAYS)
    temperatures = AREAS[["mean_temperature"]].to_numpy() - SEASONAL_SWING * history.winter(days)
    temperatures[:, COLD_DAYS] -= COLDER
    area, day = np.indices(temperatures.shape).reshape(2, -1)
    forecast = {
        "date": history.dates(days[day]),
        "temperature": temperatures.ravel().round(1),
        "area": worded(AREAS["area"], area),
        "recorded_at": history.dates(DAYS - 1) + np.timedelta64(9, "h"),
    }
    return pd.DataFrame(forecast)
