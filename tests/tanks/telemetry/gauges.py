"""Small metered fleets, described by what is used so that each serves in both directions."""

from datetime import date

import numpy as np
import pandas as pd

from planning.settings import Settings
from planning.tables import INPUTS
from planning.tables.frames import conform
from planning.tanks.fleet import build_fleet
from planning.tanks.telemetry import read_sensors

AS_OF = date(2026, 3, 2)
MORNING = pd.Timestamp(AS_OF)


def clean_tables(**given):
    return {name: conform(INPUTS[name], pd.DataFrame(given.get(name))) for name in INPUTS}


def days(numbers):
    return MORNING + pd.to_timedelta(np.asarray(numbers, float), "D")


def fleet_tables(used, moved=None, *, direction="delivery", capacity=1000.0, step=1.0, **others):
    """`used` is [sites, readings], `step` days apart up to last midnight; `moved` is by day."""
    used = np.atleast_2d(used)
    ids = np.array([f"S{row:03d}" for row in range(len(used))])
    site, tick = np.nonzero(np.isfinite(used))
    read_at = days((tick + 1 - used.shape[1]) * step).round("s") - pd.Timedelta(seconds=1)
    level = used[site, tick] if direction == "collection" else capacity - used[site, tick]
    moved = np.zeros((0, 0)) if moved is None else np.atleast_2d(moved)
    served, day = np.nonzero(moved)
    return clean_tables(
        sites={"site_id": ids, "direction": direction, "capacity": capacity},
        readings={"site_id": ids[site], "read_at": read_at.tz_localize("UTC"), "level": level},
        visits={
            "site_id": ids[served],
            "date": days(day - moved.shape[1]),
            "quantity": moved[served, day],
        },
        **others,
    )


def telemetry_of(tables, as_of=AS_OF, timezone="UTC"):
    return read_sensors(build_fleet(tables, as_of), tables, Settings(timezone=timezone))


def read(used, moved=None, **options):
    return telemetry_of(fleet_tables(used, moved, **options))


def sawtooth(usage, refill_at=700.0):
    """What is used after each step of `usage`, and what was moved before it."""
    usage = np.asarray(usage, float)
    used, moved = np.zeros((2, *usage.shape))
    now = np.zeros(usage.shape[:-1])
    for step in range(usage.shape[-1]):
        moved[..., step] = now * (now >= refill_at)
        used[..., step] = now = now - moved[..., step] + usage[..., step]
    return used, moved


def seasonal_fleet(sites=24, length=500):
    """Daily usage that peaks in winter at even sites and in summer at odd ones."""
    random = np.random.default_rng(5)
    wave = np.cos(2 * np.pi * np.arange(length) / 365) * (-1) ** np.arange(sites)[:, None]
    size = random.uniform(20, 35, (sites, 1))
    return size * (1 + 0.7 * wave) * random.gamma(25, 1 / 25, (sites, length))
