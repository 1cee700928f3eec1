"""What the planned promotions add to a forecast, day by day, and how sure that is."""

from typing import NamedTuple

import numpy as np

from planning.distributions.cover import row_mean, sum_ahead
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.forecasting.probabilistic.features import Reviews
from planning.forecasting.promotions.baseline import Promoted
from planning.forecasting.promotions.reviews import Calendar, Covers
from planning.series.days import Days
from planning.series.promotions import exposure_to

FEWEST_PERIODS = 8
"""The networks leave alone a row that was observed for fewer."""

LARGEST_CORRECTION = 3.0
"""They move the mean of what promotions add by no more than this factor."""


class Planned(NamedTuple):
    """The forecast of promoted rows, in stock units."""

    base: np.ndarray
    """`[row, day]` the mean with no promotion, but with the dips after them."""
    added: np.ndarray
    """`[row, day]` what promotions add to it."""
    lift_error: np.ndarray
    """`[row, period]` the standard deviation of that."""
    quantiles: np.ndarray
    """`[row, QUANTILE_LEVELS]` of both together over the cover."""


def with_promotions(
    demand: LeadTimeDemand, promoted: Promoted, days: Days, is_open: np.ndarray
) -> Planned:
    """`demand` is the base forecast of the promoted rows, and `is_open` is `[row, day]`.

    The uplift is a share of that forecast, times the row's response. It is added to the base
    distribution with its noise and its own variance, and the networks then have their say.
    """
    history, tracks, lifts = (
        promoted.history,
        promoted.history.tracks,
        promoted.history.effects.lifts,
    )
    rows, periods = history.season.shape
    exposure = exposure_to(promoted.spans, rows, days.one_by_one(), promoted.since)
    design = lifts.design(promoted.spans, exposure, history.panel.category)
    uplift, kept, reached = lifts.uplift(design), 1 + lifts.dip(design), design.summed(design.size)
    season = promoted.season_ahead(demand.mean.shape[1])
    usual, ends = days.spread(season) * is_open, days.in_days(demand.cover.lengths)
    covers = Covers(
        history,
        np.arange(rows),
        np.full(rows, periods),
        Calendar(usual, usual * kept, usual * reached, usual * uplift),
        np.zeros(rows),
        ends,
        7 * history.weeks,
    )

    base = days.spread(demand.mean) * is_open
    pooled = uplift * np.maximum(base, tracks.least_reference[:, None] * usual)
    base, added = base * kept, pooled * tracks.response[:, -1:]
    of_base, of_added = sum_ahead(base, ends), sum_ahead(added, ends)
    in_cover, weeks = row_mean(of_added), covers.sums.promoted * history.weeks
    variance = covers.lift_variance(row_mean(sum_ahead(pooled, ends)), weeks)
    quantiles = demand.over_cover(of_base, of_added, variance + history.noise * in_cover)
    error = np.sqrt(covers.lift_variance(days.summed(pooled), days.summed(reached) / 7))

    is_known = np.isfinite(history.panel.values).sum(axis=1) >= FEWEST_PERIODS
    judged = np.flatnonzero((in_cover > 0) & is_known & (tracks.reference[:, -1] > 0))
    if (networks := promoted.pool.networks) and len(judged):
        mean, learned = networks.predict(Reviews(*(part[judged] for part in covers.reviews())))
        weight = networks.weight(row_mean(of_base), in_cover)[judged]
        quantiles[judged] += weight[:, None] * (learned - quantiles[judged])
        wanted = (mean - row_mean(of_base)[judged]) / in_cover[judged]
        wanted = np.clip(wanted, 1 / LARGEST_CORRECTION, LARGEST_CORRECTION)
        for amounts in (added, error):
            amounts[judged] *= (1 + weight * (wanted - 1))[:, None]
    return Planned(base, added, error, quantiles)
