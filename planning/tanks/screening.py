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
    trickle_days: int = 14
    """Small tickets within so many days of one another are tries at one fill, and no new habit."""
    trickle_share: float = 0.4
    """That holds while together they are under this share of the load that was expected."""
    notable_score: float = 2.0
    """A latest ticket that is so many deviations short is believed, with a warning."""
    notable_days: int = 7
    """But only if it lacks this many days' usage, which puts the next visit off by as much."""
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
    side, expected, scores = _outliers(tickets, days, fleet.capacity)
    if side.any() or (scores < -SCREENING.notable_score).any():
        spans = known_spans(data)
        index = fit_seasonal_index(
            data, spans[np.isin(spans.site, sample(fleet.site_id, SCREENING.sites))]
        )
        elapsed = index.elapsed(tickets.site, tickets.day - days, tickets.day)
        side, expected, scores = _outliers(tickets, elapsed, fleet.capacity)
    same_site = np.diff(tickets.site, append=-1) == 0
    following = np.roll(side, -1) * same_site
    lone = (side != following) & (side != np.roll(side * same_site, 1))
    latest = tickets.day == fleet.last_visit[0][tickets.site]
    stated = tickets.used_after != fleet.headroom[tickets.site]
    small = lone & (side < 0) & (tickets.moved > 0) & ~stated
    partial = small & (latest | (following > 0))
    partial |= _trickle(tickets, expected, side < 0, latest & ~stated)
    made_up = np.roll(partial & same_site, 1)
    ignored = (small | (lone & (side > 0) & ~made_up & ~latest)) & ~partial

    missing_days = days * (1 - tickets.usage / np.where(expected > 0, expected, np.nan))
    notable = latest & ~partial & (scores < -SCREENING.notable_score)
    notable &= missing_days > SCREENING.notable_days

    short = np.bincount(tickets.site[partial & latest], minlength=len(fleet)) > 0
    stop = np.flatnonzero(np.isfinite(fleet.stops.used_after))[rows]
    used_after, usage = fleet.stops.used_after.copy(), fleet.stops.usage.copy()
    used_after[stop[partial]], usage[stop[ignored]] = np.nan, np.nan
    stops = replace(fleet.stops, used_after=used_after, usage=usage)
    screened = replace(data, fleet=replace(fleet, stops=stops))
    return Screened(screened, short, _issues(data, tickets, partial, ignored, notable))


def _outliers(
    tickets: Visits, elapsed: np.ndarray, capacity: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """−1 where the usage is far too small for the time `elapsed`, 1 where far too large, else 0.

    Also each ticket's expected usage, and its error in robust standard deviations.
    """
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
    sign = np.sign(error.to_numpy())
    return np.where(far, sign, 0), usual.to_numpy() * elapsed, sign * scores.to_numpy()


def _trickle(
    tickets: Visits, expected: np.ndarray, small: np.ndarray, latest: np.ndarray
) -> np.ndarray:
    """The last two or three tickets, if they came close together and are still far short in all."""
    found, total = np.zeros(len(small), bool), np.r_[0, tickets.usage.cumsum()]
    for more in (1, 2):
        first = np.flatnonzero(small[:-more] & latest[more:])
        last = first + more
        close = tickets.day[last] - tickets.day[first] <= SCREENING.trickle_days
        tiny = total[last + 1] - total[first] < SCREENING.trickle_share * expected[first]
        first = first[close & tiny & (tickets.site[first] == tickets.site[last])]
        found[first[:, None] + np.arange(more + 1)] = True
    return found


def _issues(
    data: FleetData, tickets: Visits, partial: np.ndarray, ignored: np.ndarray, notable: np.ndarray
) -> pd.DataFrame:
    log, picked = IssueLog(), partial | ignored | notable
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
    message = "It is small for the time since the visit before. It is believed; check its date."
    log.warned("visits", rows, notable[picked], "small_for_its_date", message)
    return log.frame()
