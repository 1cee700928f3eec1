"""From a policy's outlook to each item's levels."""

import numpy as np

from planning.purchasing.policies.cover import Cover, row_mean, sum_ahead
from planning.purchasing.policies.interface import Outlook
from planning.purchasing.policies.lost_sales import share_needed
from planning.purchasing.policies.service import in_units, reorder_point
from planning.purchasing.problem import Levels, Problem
from planning.series.panel import Panel
from planning.series.periods import periods_per_year
from planning.settings import Settings

DORMANT = "dormant"
DORMANT_DOUBT = 0.001
"""An item is dormant after a year with no demand, if so long a wait had less than this chance."""


def levels_for(problem: Problem, outlook: Outlook, textbook: bool, settings: Settings) -> Levels:
    """Apply the buyer's factor, the service target, the lot and whole units."""
    factor = problem.demand_factor[:, None]
    forecast, demand, need = (
        outlook.forecast * factor,
        outlook.demand * factor,
        outlook.need * factor,
    )
    lot = np.maximum(problem.lot_size, outlook.extra * problem.demand_factor)
    fill_rate = settings.purchasing.service_measure == "fill_rate"
    least = np.maximum(lot, problem.min_order)
    point = reorder_point(need, problem.service_level, least - problem.whole_units, fill_rate)
    policy = outlook.policy
    if not textbook:
        if settings.purchasing.shortage == "lost":
            point = point * share_needed(problem, forecast, demand)
        dormant = _dormant(problem.panel)
        point, policy = point * ~dormant, np.where(dormant, DORMANT, policy)
    point = in_units(point, problem.whole_units, upward=textbook or fill_rate)
    expected = row_mean(sum_ahead(forecast, Cover.of(problem).lengths))
    top = point + lot * (point > 0)
    return Levels(point, top, expected, demand, policy, forecast, outlook.model)


def _dormant(panel: Panel) -> np.ndarray:
    """After k demands in n periods, a wait of g more has the chance (n / (n + g))^(k − ½)."""
    sold, seen = panel.values > 0, np.isfinite(panel.values)
    since_first = np.logical_or.accumulate(sold, axis=1)
    until_last = np.logical_or.accumulate(sold[:, ::-1], axis=1)[:, ::-1]
    active = (seen & since_first & until_last).sum(axis=1) + 1
    silent = (seen & ~until_last).sum(axis=1)
    unlikely = (active / (active + silent)) ** (sold.sum(axis=1) - 0.5) < DORMANT_DOUBT
    return unlikely & (silent >= int(periods_per_year(panel.period)))
