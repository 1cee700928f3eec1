"""The trucks and visits of a cautious dispatcher, and what the sensors reported in between."""

import numpy as np
import pandas as pd

from planning.demo.history import DAYS, History, numbered, worded
from planning.series.calendar import next_working_day, parse_weekdays

COUNTRY = "CA-ON"
"""No truck goes out on its public holidays."""
TRUCKS = (("Tanker ", "delivery", 11_000.0, 267), ("Vacuum ", "collection", 6_000.0, 800))
"""Each kind's name, work and capacity, and the sites of the company per truck of it."""
NOTICE_DAYS = 25
"""The dispatcher comes once so many days like the last ones would reach the reserve."""
NEW_SHARE = 0.25
"""The share of sites that became customers fewer than `FEW_VISITS` visits ago."""
FEW_VISITS = 5
SECOND_VISIT_DAYS = 21
"""No new customer has waited longer than this for a second visit."""
SENSOR_SHARE = 1 / 3
SENSOR_DAYS = 300
SENSOR_NOISE = 0.004
LOST_SHARE, ECHO_SHARE = 0.03, 0.003
PARTIAL_SHARE, COPIED_SHARE, CANCELLED_SHARE, MISKEYED_SHARE = 0.03, 0.004, 0.01, 0.001


def vehicle_table(sites: int) -> pd.DataFrame:
    """Enough trucks of each kind for a winter's week."""
    kinds = [
        pd.DataFrame({"vehicle_id": numbered(prefix, 1 + np.arange(-(-sites // each)))}).assign(
            capacity=capacity, direction=direction, shift_hours=9.0, work_days="Mon-Fri"
        )
        for prefix, direction, capacity, each in TRUCKS
    ]
    return pd.concat(kinds, ignore_index=True)


def drive_rounds(
    rng: np.random.Generator, sites: pd.DataFrame, usage: np.ndarray, history: History
) -> tuple[pd.DataFrame, np.ndarray]:
    """The stops (`row` of `sites`, day, quantity), and how much was used on each morning."""
    capacity = sites["capacity"].to_numpy()
    weeks = {days: parse_weekdays(days) for days in sites["visit_days"].fillna("Mon-Sat").unique()}
    served = np.array([weeks[days] for days in sites["visit_days"].fillna("Mon-Sat")])
    used = capacity * rng.uniform(0, 0.5, len(sites))
    trigger, usable, pace = capacity * 0.5, capacity - sites["reserve"].to_numpy(), usage[:, 0]
    dates = history.dates(np.arange(DAYS))
    working = next_working_day(dates, "", COUNTRY) == dates
    mornings, moved = np.empty((DAYS, len(sites))), np.zeros((DAYS, len(sites)))
    for day, weekday in enumerate(history.weekday(np.arange(DAYS))):
        mornings[day] = used
        wanted = (used > trigger) | (used > np.maximum(usable - NOTICE_DAYS * pace, capacity / 3))
        due = np.flatnonzero(wanted & served[:, weekday] & working[day])
        pace = pace + (usage[:, day] - pace) / 7
        moved[day, due] = used[due] * np.where(rng.random(len(due)) < PARTIAL_SHARE, 0.6, 1)
        trigger[due] = capacity[due] * rng.uniform(0.42, 0.62, len(due))
        used = np.minimum(used - moved[day] + usage[:, day], capacity)
    rows, days = np.nonzero(moved.T)
    quantity = moved[days, rows]
    stops = pd.DataFrame({"row": rows, "day": days, "quantity": quantity.round()})
    return stops.assign(used_after=mornings[days, rows] - quantity), mornings.T


def first_days(rng: np.random.Generator, stops: pd.DataFrame, sites: int) -> np.ndarray:
    """The day on which each site became a customer: for the new, one to a few visits ago."""
    visits = np.where(rng.random(sites) < NEW_SHARE, rng.integers(1, FEW_VISITS, size=sites), -1)
    waited = DAYS - stops.groupby("row")["day"].max().reindex(range(sites)).to_numpy()
    visits += (visits == 1) & (waited > SECOND_VISIT_DAYS)
    later_visits = stops.groupby("row").cumcount(ascending=False)
    last_unseen = stops[later_visits == visits[stops["row"]]]
    first = np.zeros(sites, int)
    first[last_unseen["row"]] = last_unseen["day"] + 1
    return first


def visit_table(
    rng: np.random.Generator, stops: pd.DataFrame, sites: pd.DataFrame, history: History
) -> pd.DataFrame:
    """The stops as tickets: some copied, some cancelled, some with a wrong date or quantity."""
    visited = sites.iloc[stops["row"]].reset_index(drop=True)
    stops = stops.reset_index(drop=True)
    level = _level(visited, stops["used_after"].to_numpy()[:, None])[:, 0].round()
    tickets = visited[["site_id"]].assign(
        date=history.dates(stops["day"]),
        quantity=stops["quantity"],
        level_after=np.where(stops["used_after"] > 0, level, np.nan),
        status="done",
    )
    copied, cancelled, undated, inflated = (
        tickets[(rng.random(len(tickets)) < share) & (stops["day"] > 2)]
        for share in (COPIED_SHARE, CANCELLED_SHARE, MISKEYED_SHARE, MISKEYED_SHARE)
    )
    dirt = [
        copied,
        cancelled.assign(date=cancelled["date"] - np.timedelta64(2, "D"), status="cancelled"),
        undated.assign(date=np.datetime64("1900-01-01", "s")),
        inflated.assign(quantity=(100 * inflated["quantity"]).round()),
    ]
    return pd.concat([tickets, *dirt]).sort_values("date", kind="stable")


def reading_table(
    rng: np.random.Generator, sites: pd.DataFrame, mornings: np.ndarray, history: History
) -> pd.DataFrame:
    """A reading before dawn each day, but for lost messages, bad echoes and broken sensors."""
    metered = np.flatnonzero(rng.random(len(sites)) < SENSOR_SHARE)
    sites, days = sites.iloc[metered], np.arange(DAYS - SENSOR_DAYS, DAYS)
    capacity, shape = sites[["capacity"]].to_numpy(), (len(sites), SENSOR_DAYS)
    level = _level(sites, mornings[metered, -SENSOR_DAYS:])
    level += capacity * rng.normal(0, SENSOR_NOISE, shape)
    level = np.where(rng.random(shape) < ECHO_SHARE, capacity * rng.random(shape), level)
    heard = (rng.random(shape) > LOST_SHARE) & (days >= sites[["first_day"]].to_numpy())
    heard[5::40, -25:] = False  # a flat battery
    level[17::40, -25:] = level[17::40, -25, None]  # a stuck float
    row, day = np.nonzero(heard)
    minute = rng.integers(2 * 60, 5 * 60, len(sites)).astype("timedelta64[m]")
    return pd.DataFrame(
        {
            "site_id": worded(sites["site_id"], row),
            "read_at": history.dates(days[day]) + minute[row],
            "level": level.clip(0, capacity).round()[row, day],
        }
    )


def _level(sites: pd.DataFrame, used: np.ndarray) -> np.ndarray:
    drains = (sites[["direction"]] == "delivery").to_numpy()
    return np.where(drains, sites[["capacity"]].to_numpy() - used, used)
