"""From a policy's outlook to each item's levels."""

import numpy as np

from planning.purchasing.cover_demand import quantile
from planning.purchasing.policies.cover import Cover, row_mean, sum_ahead
from planning.purchasing.policies.interface import Outlook
from planning.purchasing.policies.lost_sales import share_needed
from planning.purchasing.policies.service import fill_rate_point
from planning.purchasing.problem import Levels, Problem
from planning.series.panel import Panel
from planning.series.periods import periods_per_year
from planning.series.stock_simulation import TOLERANCE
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
    if fill_rate:
        bought_at_once = np.maximum(lot, problem.min_order) - problem.whole_units
        point = fill_rate_point(need, problem.service_level, bought_at_once)
    else:
        point = quantile(need, problem.service_level)
    policy = outlook.policy
    if not textbook:
        if settings.purchasing.shortage == "lost":
            point = point * share_needed(problem, forecast, demand)
        dormant = _dormant(problem.panel)
        point, policy = point * ~dormant, np.where(dormant, DORMANT, policy)
    slack = TOLERANCE if textbook or fill_rate else 0.5
    point = np.where(problem.whole_units, np.ceil(point - slack), point) + 0.0
    expected = row_mean(sum_ahead(forecast, Cover.of(problem).lengths))
    top = point + lot * (point > 0)
    return Levels(point, top, expected, demand, policy, forecast, outlook.model, outlook.records)


def _dormant(panel: Panel) -> np.ndarray:
    """After k demands in n periods, a wait of g more has the chance (n / (n + g))^(k − ½)."""
    sold, seen = panel.values > 0, np.isfinite(panel.values)
    since_first = np.logical_or.accumulate(sold, axis=1)
    until_last = np.logical_or.accumulate(sold[:, ::-1], axis=1)[:, ::-1]
    active = (seen & since_first & until_last).sum(axis=1) + 1
    silent = (seen & ~until_last).sum(axis=1)
    unlikely = (active / (active + silent)) ** (sold.sum(axis=1) - 0.5) < DORMANT_DOUBT
    return unlikely & (silent >= int(periods_per_year(panel.period)))
