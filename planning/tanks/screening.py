"""Finds tickets that are far from what a site uses, before anything is learned from them."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from planning.quality.log import IssueLog
from planning.series.seeds import sample
from planning.tanks.data import FleetData
from planning.tanks.fleet import Visits
from planning.tanks.state_space.seasonality import fit_seasonal_index
from planning.tanks.state_space.spans import PAST_DAYS, known_spans


@dataclass(frozen=True)
class ScreeningParameters:
    """A Hampel filter on each site's seasonally adjusted rates."""

    window: int = 3
    """A rate is compared with the median of this many before it."""
    threshold: float = 4.0
    """An outlier lies this many robust standard deviations from that median."""
    least_deviation: float = 0.035
    """No site is taken to be steadier than this, relative to its rate."""
    prior_deviation: float = 0.15
    """The deviation of a site with few tickets, in a fleet with few."""
    pseudo_count: int = 3
    """The tickets that the fleet's deviation is worth at a site, and the prior's in the fleet."""
    tail_tickets: int = 100
    """With so many tickets, a fleet whose errors have heavy tails gets a higher threshold."""
    steady_deviation: float = 0.1
    """At a site that varies more than this, a large ticket is a risk to learn from, not a slip."""
    sites: int = 1000
    """The seasonal adjustment is fitted on a sample of this many sites."""
    least_error: float = 0.1
    """An outlier also misses by this share of the capacity."""


SCREENING = ScreeningParameters()
_MEDIAN_DEVIATIONS = 1.4826
"""In one standard deviation of a normal law."""


class Screened(NamedTuple):
    """The data with its outliers reread, and [site] whether the latest ticket was too small."""

    data: FleetData
    short: np.ndarray
    data_issues: pd.DataFrame


def screen_tickets(data: FleetData) -> Screened:
    """A lone small ticket is a partial load if it is the latest, or if the next makes up for it.

    Other lone outliers stay fills, and their usage is not learned from. Two in a row to one side
    are a change of habit, and are believed. Metered sites are left to their sensors.
    """
    fleet, visits = data.fleet, data.fleet.visits
    rows = np.isfinite(visits.usage) & (visits.day - visits.days >= -PAST_DAYS)
    rows = np.flatnonzero(rows & ~data.metered[visits.site])
    days, tickets = visits.days[rows], visits[rows]
    side = _outliers(tickets, days, fleet.capacity)
    if side.any():
        spans = known_spans(data)
        index = fit_seasonal_index(
            data, spans[np.isin(spans.site, sample(fleet.site_id, SCREENING.sites))]
        )
        elapsed = index.elapsed(tickets.site, tickets.day - days, tickets.day)
        side = _outliers(tickets, elapsed, fleet.capacity)
    same_site = np.diff(tickets.site, append=-1) == 0
    following = np.roll(side, -1) * same_site
    lone = (side != following) & (side != np.roll(side * same_site, 1))
    latest = tickets.day == fleet.last_visit[0][tickets.site]
    stated = tickets.used_after != fleet.headroom[tickets.site]
    small = lone & (side < 0) & (tickets.moved > 0) & ~stated
    partial = small & (latest | (following > 0))
    made_up = np.roll(partial & same_site, 1)
    ignored = (small | (lone & (side > 0) & ~made_up & ~latest)) & ~partial

    short = np.bincount(tickets.site[partial & latest], minlength=len(fleet)) > 0
    stop = np.flatnonzero(np.isfinite(fleet.stops.used_after))[rows]
    used_after, usage = fleet.stops.used_after.copy(), fleet.stops.usage.copy()
    used_after[stop[partial]], usage[stop[ignored]] = np.nan, np.nan
    stops = replace(fleet.stops, used_after=used_after, usage=usage)
    screened = replace(data, fleet=replace(fleet, stops=stops))
    return Screened(screened, short, _issues(data, tickets, partial, ignored))


def _outliers(tickets: Visits, elapsed: np.ndarray, capacity: np.ndarray) -> np.ndarray:
    """−1 where the usage is far too small for the time `elapsed`, 1 where far too large, else 0."""
    site, rate = tickets.site, pd.Series(tickets.usage / elapsed)
    by_site, steps = rate.groupby(site), range(1, SCREENING.window + 1)
    before = np.array([by_site.shift(step) for step in steps])
    after = np.array([by_site.shift(step - SCREENING.window - 1) for step in steps])
    usual = pd.DataFrame(np.where(np.isnan(before), after[::-1], before).T).median(axis=1)
    error = rate / usual.where(usual > 0) - 1
    sizes, weight = error.abs().groupby(site), SCREENING.pseudo_count
    count, own = sizes.transform("count"), _MEDIAN_DEVIATIONS * sizes.transform("median")
    total = np.nan_to_num(own.median()) * error.count() + weight * SCREENING.prior_deviation
    shared = total / (error.count() + weight)
    deviation = np.maximum(
        (count * own + weight * shared) / (count + weight), SCREENING.least_deviation
    )
    large = (rate - usual).abs() * elapsed > SCREENING.least_error * capacity[site]
    scores = (error.abs() / deviation).where(count >= 2)
    tail = scores.quantile(0.95) / 1.96 if scores.count() >= SCREENING.tail_tickets else 1.0
    far = large & (scores > SCREENING.threshold * max(tail, 1.0))
    far &= (error < 0) | (deviation < SCREENING.steady_deviation)
    return np.where(far, np.sign(error), 0)


def _issues(
    data: FleetData, tickets: Visits, partial: np.ndarray, ignored: np.ndarray
) -> pd.DataFrame:
    log, picked = IssueLog(), partial | ignored
    rows = pd.DataFrame(
        {
            "site_id": pd.array(data.fleet.site_id[tickets.site[picked]], "str"),
            "date": np.datetime64(data.fleet.as_of, "D") + tickets.day[picked],
            "quantity": tickets.moved[picked],
        }
    )
    message = "It is far too small for a full visit at this site, so it counts as partial."
    log.changed("visits", rows, partial[picked], "too_small", message)
    message = "It is far from this site's usual usage. It sets the level, and is not learned from."
    log.changed("visits", rows, ignored[picked], "unusual_quantity", message)
    return log.frame()
