"""Scores the sensor cleaner where the truth is known: real gas usage, read by synthetic gauges.

Usage: python -m benchmarks.sensors [--data DIR]

Each Cambridge building drains a tank that holds 30 days of its peak usage, and is refilled at 07:00
once 40 to 85% is used. The rival is the plain method of Ducharme (2021): differences of the
readings, with rises taken for deliveries. Errors are in percent of the capacity.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.command import parser_with_data
from planning.settings import Settings
from planning.tables import INPUTS
from planning.tables.frames import conform
from planning.tanks.data import FleetData
from planning.tanks.methods import forecast_usage
from planning.tanks.schedule import schedule

START, DAYS, REFILL_HOUR = pd.Timestamp("2021-01-04"), 720, 7
MORNINGS = range(DAYS - 330, DAYS + 1, 30)


@dataclass(frozen=True)
class Gauge:
    hours: int = 24
    noise: float = 0.01
    faulty: bool = False
    tickets: bool = True


GAUGES = {
    "daily": Gauge(),
    "daily, no tickets": Gauge(tickets=False),
    "daily, faulty": Gauge(faulty=True),
    "daily, whole percents": Gauge(noise=0.0),
    "hourly": Gauge(hours=1),
    "hourly, faulty, no tickets": Gauge(hours=1, faulty=True, tickets=False),
    "weekly": Gauge(hours=168),
}


@dataclass(frozen=True)
class Truth:
    """Shares of the capacity: usage and deliveries by day, and what is used as each hour ends."""

    usage: np.ndarray
    moved: np.ndarray
    used: np.ndarray


def gas_usage(data: Path) -> np.ndarray:
    table = pd.read_parquet(data / "cambridge_gas" / "gas_daily.parquet")
    daily = table.pivot(index="date", columns="building", values="heating load [kWh]")
    daily = daily.set_axis(pd.to_datetime(daily.index))[START:][:DAYS].dropna(axis=1)
    return (daily / (30 * daily.rolling(28).mean().quantile(0.95))).dropna(axis=1).to_numpy().T


def drain(wanted: np.ndarray) -> Truth:
    random = np.random.default_rng(0)
    used, now = np.zeros((len(wanted), 24 * DAYS)), np.zeros(len(wanted))
    usage, moved = np.zeros((2, *wanted.shape))
    habit = random.uniform(0.4, 0.85, len(wanted))
    for day, hour in np.ndindex(DAYS, 24):
        if hour == REFILL_HOUR:
            moved[:, day] = now * (now >= habit)
            habit = np.where(now >= habit, random.uniform(0.4, 0.85, len(wanted)), habit)
            now = now - moved[:, day]
        drawn = np.minimum(wanted[:, day] / 24, 1 - now)
        usage[:, day] += drawn
        used[:, 24 * day + hour] = now = now + drawn
    return Truth(usage, moved, used)


def read(truth: Truth, gauge: Gauge) -> np.ndarray:
    """Levels in whole percents. A faulty gauge has 3% echoes, 2% zeros, and loses 10%."""
    random = np.random.default_rng(1)
    level = 1 - truth.used[:, gauge.hours - 1 :: gauge.hours]
    level = (level + random.normal(0, gauge.noise, level.shape)).clip(0, 1).round(2)
    if gauge.faulty:
        luck = random.random(level.shape)
        faults = [random.random(level.shape), 0.0, np.nan]
        level = np.select([luck < 0.03, luck < 0.05, luck < 0.15], faults, level)
    return level


def clean(truth: Truth, level: np.ndarray, gauge: Gauge, today: int) -> FleetData:
    ids = np.array([f"T{row:03d}" for row in range(len(level))])
    meter, tick = np.nonzero(np.isfinite(level[:, : 24 * today // gauge.hours]))
    read_at = START.tz_localize("UTC") + pd.to_timedelta(60 * gauge.hours * (tick + 1) - 1, "min")
    site, day = np.nonzero(truth.moved[:, :today] * gauge.tickets)
    given = {
        "sites": {"site_id": ids, "direction": "delivery", "capacity": 1.0},
        "readings": {"site_id": ids[meter], "read_at": read_at, "level": level[meter, tick]},
        "visits": {
            "site_id": ids[site],
            "date": START + pd.to_timedelta(day, "D"),
            "quantity": truth.moved[site, day],
        },
    }
    tables = {name: conform(INPUTS[name], pd.DataFrame(given.get(name))) for name in INPUTS}
    as_of = (START + pd.Timedelta(days=today)).date()
    return FleetData.of(tables, as_of, Settings())


def score(truth: Truth, gauge: Gauge) -> dict[str, float]:
    level = read(truth, gauge)
    plain = pd.DataFrame(level.T).ffill().bfill().to_numpy().T
    errors, plain_errors, alarms = [], [], 0
    for today in MORNINGS:
        data = clean(truth, level, gauge, today)
        telemetry = data.sensors
        used = truth.used[:, 24 * today - 1]
        errors.append(schedule(data, forecast_usage("auto", data)).used - used)
        plain_errors.append(1 - plain[:, 24 * today // gauge.hours - 1] - used)
        alarms += len(telemetry.alerts)
    usage = truth.usage[:, -telemetry.usage.shape[1] :]
    return {
        "level error": 100 * np.sqrt(np.mean(np.square(errors))),
        "plain level error": 100 * np.sqrt(np.mean(np.square(plain_errors))),
        "usage bias %": 100 * (np.nansum(telemetry.usage) / usage[telemetry.usage >= 0].sum() - 1),
        "plain usage bias %": 100 * ((-np.diff(plain)).clip(0).sum() / truth.usage.sum() - 1),
        "refills found %": 100 * np.count_nonzero(telemetry.moved) / np.count_nonzero(truth.moved),
        "false alerts %": 100 * alarms / np.size(errors),
    }


if __name__ == "__main__":
    parser = parser_with_data(__doc__)
    truth = drain(gas_usage(parser.parse_args().data))
    scores = {name: score(truth, gauge) for name, gauge in GAUGES.items()}
    print(f"{len(truth.usage)} tanks on {len(MORNINGS)} mornings")
    print(pd.DataFrame(scores).T.round(1).to_string())
