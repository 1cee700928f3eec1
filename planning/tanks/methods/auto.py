"""The default: a sensor's recent rate, else the paired bootstrap, else the fleet's rate."""

import numpy as np
from scipy.special import ndtr

from planning.tanks.methods.bootstraps import Bootstrap
from planning.tanks.outlook import Evidence, Outlook


def auto(evidence: Evidence) -> Outlook:
    fleet, sensors = evidence.fleet, evidence.sensors
    visits, size = fleet.visits, len(fleet)
    shares = visits.usage / np.maximum(visits.days, 1) / fleet.capacity[visits.site]
    shares = shares[shares > 0]
    typical = fleet.capacity * (np.median(shares) if len(shares) else 1 / 30)
    recent = sensors.usage[:, -28:]
    seen = np.isfinite(recent).sum(axis=1)
    metered, rate, used = np.zeros(size, bool), np.zeros(size), np.zeros(size)
    metered[sensors.site] = sensors.trusted & (seen > 0)
    rate[sensors.site] = np.nansum(recent, axis=1) / np.maximum(seen, 1)
    used[sensors.site] = sensors.used_now
    return (
        _steady(metered, "sensor", np.zeros(size, int), used, rate)
        .or_else(Bootstrap("paired_bootstrap")(evidence))
        .or_else(_steady(np.ones(size, bool), "fleet", *fleet.last_visit, typical))
    )


def _steady(
    known: np.ndarray, basis: str, since: np.ndarray, used: np.ndarray, rate: np.ndarray
) -> Outlook:
    def chance(days: np.ndarray, quantity: np.ndarray) -> np.ndarray:
        return ndtr(np.log((rate * days + 1e-12) / np.maximum(quantity, 1e-9)) / 0.3)

    names = np.full(len(known), basis), np.full(len(known), f"{basis}_rate")
    return Outlook(known, *names, since, used, lambda days: rate * days, chance)
