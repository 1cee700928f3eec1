"""Tries each way of borrowing on tickets that are held out, then borrows in the best one."""

from dataclasses import dataclass, field

import numpy as np

from planning.series.seeds import sample
from planning.tanks.borrowing.donors import Donors, able_to_lend, choose_donors
from planning.tanks.borrowing.intervals import Intervals
from planning.tanks.borrowing.variants import VARIANTS, Borrowers, scale
from planning.tanks.fleet import Fleet
from planning.tanks.sensors import Telemetry

OWN = "own_visits"
"""The rival of every variant: the site's own recent rate."""
LEAST_DONORS = 3
TRIAL_SITES = 100
HELD_OUT = 3
"""Each of a trial site's latest intervals is predicted from the ones before it."""
LEAST_TRIALS = 10
STANDARD_ERRORS = 2.0
"""How clearly the best variant must beat the site's own rate: it was picked from several."""


@dataclass(frozen=True)
class Borrowed:
    """Daily usage for sites that have visits but no trusted sensor.

    site:    positions in the fleet; none if there is too little to borrow from or to judge by
    usage:   [sites, days] ending yesterday, in the site's unit, with no gaps
    variant: the name of the best way of borrowing, which gave `usage`
    helps:   whether it clearly beat the sites' own rates on the hold-out
    scores:  each candidate's mean absolute error there, as a share of the site's usual load
    """

    site: np.ndarray
    usage: np.ndarray
    variant: str = OWN
    helps: bool = False
    scores: dict[str, float] = field(default_factory=dict)


def borrow(fleet: Fleet, telemetry: Telemetry, variant: str | None = None) -> Borrowed:
    """Borrow by `variant`, or else by the one that does best on the hold-out."""
    days = telemetry.usage.shape[1]
    nothing = Borrowed(np.empty(0, np.int64), np.empty((0, days)))
    lenders = able_to_lend(telemetry)
    sites = np.setdiff1d(np.arange(len(fleet)), telemetry.site[telemetry.trusted])
    if len(lenders) < LEAST_DONORS or not len(sites):
        return nothing
    intervals = Intervals.of(fleet.visits, sites, days)
    sites, intervals = sites[intervals.count > 0], intervals[intervals.count > 0]
    donors = choose_donors(fleet, telemetry, lenders)
    errors = hold_out(intervals[sample(fleet.site_id[sites], TRIAL_SITES)], donors)
    trials = len(errors[OWN])
    scores = {name: float(error.mean()) for name, error in errors.items() if trials}
    if variant is None and not trials:
        return nothing
    variant = variant or min(VARIANTS, key=scores.__getitem__)
    gain = errors[OWN] - errors[variant]
    helps = trials >= LEAST_TRIALS and gain.mean() > STANDARD_ERRORS * gain.std() / trials**0.5
    usage = Borrowers(intervals, donors).usage(VARIANTS[variant])
    return Borrowed(sites, usage, variant, bool(helps), scores)


def hold_out(intervals: Intervals, donors: Donors) -> dict[str, np.ndarray]:
    """Each candidate's errors in telling what a site has used since its last visit.

    The donors' usage in those days is known, as it is each night; the site's ticket is hidden.
    """
    errors: dict[str, list[np.ndarray]] = {name: [] for name in (OWN, *VARIANTS)}
    for hidden in range(1, HELD_OUT + 1):
        tried = intervals[intervals[:, :-hidden].usage.sum(axis=1) > 0]
        known = tried[:, :-hidden]
        usual_load = tried.usage.sum(axis=1) / tried.count
        borrowers = Borrowers(known, donors)
        guesses = {name: borrowers.usage(variant) for name, variant in VARIANTS.items()}
        guesses[OWN] = scale(np.ones((len(known), donors.shapes.shape[1])), known)
        for name, usage in guesses.items():
            missed = (tried.totals(usage) - tried.usage)[:, -hidden]
            errors[name].append(np.abs(missed) / usual_load)
    return {name: np.concatenate(parts) for name, parts in errors.items()}
