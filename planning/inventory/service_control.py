"""Statistical control of the service: compare what was achieved lately with what is promised."""

from dataclasses import dataclass

import numpy as np

from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.inventory.reorder_points import base_stock_levels
from planning.inventory.validation import ValidationSimulation

ODDS_MULTIPLIERS = 2.0 ** np.linspace(-2, 3, 11)
"""The multipliers of the odds of service that are tried."""

SIGNAL, NOTABLE = 3.0, 0.01
"""Service has drifted when it is short by so many standard errors, and by a point or more."""

CORRECTION = 0.5
"""How much of the correction that the past called for is made, since the past need not recur."""


@dataclass(frozen=True)
class Service:
    """Over the reviews that were held back, and before `odds_multiplier` is applied."""

    promised: float
    achieved: float
    has_drifted: bool
    odds_multiplier: float


def control_service(
    simulation: ValidationSimulation, demand: LeadTimeDemand, fill_rate: bool
) -> Service:
    """The service that `demand`, with a row per review, gave, and the correction that it calls for.

    A cycle service is corrected only upward: whole units and stock that cannot be sent back lift
    it above its target at no fault of the levels. A fill rate is a target for the total, and is
    corrected both ways.
    """
    levels = base_stock_levels(demand) if fill_rate else demand.quantiles
    failed, total = simulation.failures(simulation.level(levels), fill_rate)
    allowed = (1 - simulation.target[:, 0]) * total
    if not total.any():
        return Service(1.0, 1.0, False, 1.0)
    excess = failed - allowed
    error = excess.std() * np.sqrt(len(excess))
    has_drifted = bool(excess.sum() > max(SIGNAL * error, NOTABLE * total.sum()))
    odds_multiplier = 1.0
    if excess.sum() > 0 or fill_rate:
        failures = [
            simulation.failures(simulation.level(levels, each), fill_rate)[0].sum()
            for each in ODDS_MULTIPLIERS
        ]
        wanted = np.interp(-allowed.sum(), np.negative(failures), np.log(ODDS_MULTIPLIERS))
        odds_multiplier = float(np.exp(CORRECTION * wanted))
    promised, achieved = 1 - np.array([allowed.sum(), failed.sum()]) / total.sum()
    return Service(float(promised), float(achieved), has_drifted, odds_multiplier)
