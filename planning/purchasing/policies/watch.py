"""Statistical control of the service: compare what was achieved lately with what is promised."""

from dataclasses import dataclass

import numpy as np

from planning.purchasing.policies.rehearsal import Rehearsal

CAUTIONS = 2.0 ** np.linspace(-2, 3, 11)
"""The multipliers of the odds of service that are tried."""

SIGNAL, NOTABLE = 3.0, 0.01
"""Service has drifted when it is short by so many standard errors, and by a point or more."""

CORRECTION = 0.5
"""How much of the correction that the past called for is made, since the past need not recur."""


@dataclass(frozen=True)
class Service:
    """Over the reviews that were held back, and before `caution` is applied."""

    promised: float
    achieved: float
    has_drifted: bool
    caution: float


def watch(rehearsal: Rehearsal, need: np.ndarray, fill_rate: bool) -> Service:
    """A cycle service is corrected only upward: whole units and stock that
    cannot be sent back lift it above its target at no fault of the levels. A fill rate is a
    target for the total, and is corrected both ways.
    """
    failed, total = rehearsal.failures(rehearsal.level(need), fill_rate)
    allowed = (1 - rehearsal.target[:, 0]) * total
    if not total.any():
        return Service(1.0, 1.0, False, 1.0)
    excess = failed - allowed
    error = excess.std() * np.sqrt(len(excess))
    has_drifted = bool(excess.sum() > max(SIGNAL * error, NOTABLE * total.sum()))
    caution = 1.0
    if excess.sum() > 0 or fill_rate:
        failures = [
            rehearsal.failures(rehearsal.level(need, each), fill_rate)[0].sum() for each in CAUTIONS
        ]
        wanted = np.interp(-allowed.sum(), np.negative(failures), np.log(CAUTIONS))
        caution = float(np.exp(CORRECTION * wanted))
    promised, achieved = 1 - np.array([allowed.sum(), failed.sum()]) / total.sum()
    return Service(float(promised), float(achieved), has_drifted, caution)
