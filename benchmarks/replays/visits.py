"""Make the visits that `planning.plan` recommends, week after week, and score them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

import planning
from benchmarks.replays.fleets import Fleet

TARGET = 0.95
RESERVES = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
NOISE = 0.01  # a sensor's standard error, as a share of capacity


@dataclass(frozen=True)
class Log:
    """Per site and day: the quantity moved that morning (NaN: no visit), and the evening gauge."""

    moved: np.ndarray
    used: np.ndarray


# (today, the log so far) -> each site's next visit, in days from today
Dispatcher = Callable[[int, Log], np.ndarray]


def replay(fleet: Fleet, dispatcher: Dispatcher) -> dict:
    """A visit takes place in the morning; a tank at its limit gets an emergency one the next."""
    random = np.random.default_rng(0)
    sites, days = fleet.usage.shape
    log = Log(np.full((sites, days), np.nan), np.full((sites, days), np.nan))
    used, habit = np.zeros(sites), random.uniform(0.1, 0.85, sites)
    emergencies, booked = np.zeros(sites), np.full(sites, np.inf)
    for day in range(days):
        failed = used >= fleet.capacity
        if day < fleet.first:
            visited = used >= habit * fleet.capacity
            habit = np.where(visited, random.uniform(0.4, 0.85, sites), habit)
        else:
            if (day - fleet.first) % 7 == 0:
                booked = day + np.maximum(dispatcher(day, log), 0)
            visited = failed | (booked == day)
            booked = np.where(visited, np.inf, booked)
            emergencies += failed
        visited |= day == fleet.known_from
        known = day >= fleet.known_from
        log.moved[visited & known, day] = used[visited & known]
        used = np.minimum(np.where(visited, 0, used) + fleet.usage[:, day], fleet.capacity)
        gauge = used + random.normal(0, NOISE, sites) * fleet.capacity
        log.used[:, day] = np.where(known & fleet.metered, gauge.clip(0, fleet.capacity), np.nan)
    drops = (log.moved[:, fleet.first :] / fleet.capacity[:, None])[fleet.scored]
    return {
        "visits": np.isfinite(drops).sum(),
        "emergencies": emergencies[fleet.scored].sum(),
        "load": np.nanmean(drops),
    }


def tables(fleet: Fleet, today: int, log: Log) -> dict[str, pd.DataFrame]:
    ids = np.array([f"T{row:04d}" for row in range(len(fleet.capacity))])
    site, day = np.nonzero(np.isfinite(log.moved[:, :today]))
    meter, evening = np.nonzero(np.isfinite(log.used[:, :today]))
    used = log.used[meter, evening]
    known = {
        "sites": pd.DataFrame(
            {"site_id": ids, "direction": fleet.direction, "capacity": fleet.capacity}
        ),
        "visits": pd.DataFrame(
            {"site_id": ids[site], "date": fleet.days[day], "quantity": log.moved[site, day]}
        ),
        "readings": pd.DataFrame(
            {
                "site_id": ids[meter],
                "read_at": fleet.days[evening] + pd.Timedelta(hours=23),
                "level": used if fleet.direction == "collection" else fleet.capacity[meter] - used,
            }
        ),
    }
    if fleet.temperature is not None:
        known["weather"] = pd.DataFrame(
            {"date": fleet.days[:today], "temperature": fleet.temperature[:today]}
        )
    return known


def product(fleet: Fleet, target: float = TARGET, **tanks) -> Dispatcher:
    settings = {"tanks": {"service_level": target, "lead_time_days": 0, **tanks}}

    def dispatcher(today: int, log: Log) -> np.ndarray:
        known = tables(fleet, today, log)
        plan = planning.plan(known, as_of=fleet.days[today].date(), settings=settings)
        dates = plan["visit_recommendations"].set_index("site_id")["visit_on"]
        dates = pd.to_datetime(dates.reindex(known["sites"]["site_id"]))
        return (dates - fleet.days[today]).dt.days.to_numpy(float, na_value=np.inf)

    return dispatcher


def rival(fleet: Fleet, reserve: float) -> Dispatcher:
    """The trade's rule: visit when the projected level reaches a fixed reserve.

    The rate is that of the last three visits, or of a sensor's last four weeks. With weather,
    time runs in degree days plus a base load (a K-factor), fitted on the last six visits.
    """
    clock, window = np.ones(len(fleet.days)), 3
    if fleet.temperature is not None:
        clock, window = np.maximum(15.5 - fleet.temperature, 0) + 1.5, 6
    elapsed = np.r_[0, clock.cumsum()]

    def dispatcher(today: int, log: Log) -> np.ndarray:
        waits = np.zeros(len(fleet.capacity))
        for site, capacity in enumerate(fleet.capacity):
            moved, gauge = log.moved[site, :today], log.used[site, :today]
            days = np.flatnonzero(np.isfinite(moved))[-window - 1 :]
            if fleet.metered[site]:
                used = gauge[-1]
                rate = (
                    max(used - gauge[-29] + np.nansum(moved[-28:]), 0)
                    / clock[today - 28 : today].sum()
                )
            else:
                span = elapsed[days[-1]] - elapsed[days[0]]
                rate = moved[days[1:]].sum() / span if span else capacity / 60 / clock.mean()
                used = rate * (elapsed[today] - elapsed[days[-1]])
            pace = max(rate * clock[today - 14 : today].mean(), capacity / 365)
            waits[site] = ((1 - reserve) * capacity - used) // pace
        return waits

    return dispatcher


def compare(fleet: Fleet, result: dict) -> dict[str, float]:
    """Visits over the rival's, with its reserve tuned in hindsight to as many emergencies."""
    curve = [replay(fleet, rival(fleet, reserve)) for reserve in RESERVES]
    failures, visits = zip(*sorted((c["emergencies"], c["visits"]) for c in curve), strict=True)
    return {
        "visits/rival": result["visits"] / np.interp(result["emergencies"], failures, visits),
        "service": 1 - result["emergencies"] / result["visits"],
        "load": result["load"],
    }


def judge(fleet: Fleet) -> dict[str, dict[str, float]]:
    return {fleet.name: compare(fleet, replay(fleet, product(fleet)))}
