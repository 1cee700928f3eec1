"""Tries each variant on tickets that are held out, then imputes by the best one."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np

from planning.series.seeds import sample
from planning.tanks.fleet import Fleet
from planning.tanks.imputation.donors import Donors, choose_donors, eligible_donors
from planning.tanks.imputation.intervals import Intervals
from planning.tanks.imputation.parameters import IMPUTATION
from planning.tanks.imputation.variants import VARIANTS, Recipients, Variant, clustered, scale
from planning.tanks.telemetry import Telemetry

OWN = "own_visits"
"""The rival of every variant: the site's own recent rate."""
TUNED_CLUSTERS = "clusters_tuned"
"""The thesis's own variant, which is too slow to try every night."""


@dataclass(frozen=True)
class Imputation:
    """Daily usage for sites that have visits but no trusted sensor.

    site:    positions in the fleet; none if there is too little to impute from or to judge by
    usage:   [sites, days] ending yesterday, in the site's unit, with no gaps
    variant: the name of the best variant, which gave `usage`
    helps:   whether it clearly beat the sites' own rates on the hold-out
    scores:  each candidate's mean absolute error there, as a share of the site's usual load
    """

    site: np.ndarray
    usage: np.ndarray
    variant: str = OWN
    helps: bool = False
    scores: dict[str, float] = field(default_factory=dict)


def impute(fleet: Fleet, telemetry: Telemetry, variant: str | None = None) -> Imputation:
    """Impute by `variant`, or else by the one that does best on the hold-out."""
    days = telemetry.usage.shape[1]
    nothing = Imputation(np.empty(0, np.int64), np.empty((0, days)))
    eligible = eligible_donors(telemetry)
    sites = np.setdiff1d(
        np.arange(len(fleet)), telemetry.site[telemetry.trusted & telemetry.regular]
    )
    if len(eligible) < IMPUTATION.least_donors or not len(sites):
        return nothing
    intervals = Intervals.of(fleet.visits, sites, days)
    sites, intervals = sites[intervals.count > 0], intervals[intervals.count > 0]
    donors = choose_donors(fleet, telemetry, eligible)
    tried, variants = intervals[sample(fleet.site_id[sites], IMPUTATION.trial_sites)], VARIANTS
    if variant == TUNED_CLUSTERS:
        variant, tuned = tune_clusters(tried, donors)
        variants = {variant: tuned}
    errors = hold_out(tried, donors, variants)
    trials = len(errors[OWN])
    scores = {name: float(error.mean()) for name, error in errors.items() if trials}
    if variant is None and not trials:
        return nothing
    variant = variant or min(VARIANTS, key=scores.__getitem__)
    gain = errors[OWN] - errors[variant]
    helps = (
        trials >= IMPUTATION.least_trials
        and gain.mean() > IMPUTATION.standard_errors * gain.std() / trials**0.5
    )
    usage = Recipients(intervals, donors).usage(variants[variant])
    return Imputation(sites, usage, variant, bool(helps), scores)


def tune_clusters(intervals: Intervals, donors: Donors) -> tuple[str, Variant]:
    """The number of clusters, up to half the donors, with the least error on the hold-out."""
    counts = np.unique(np.linspace(1, max(len(donors) // 2, 1), IMPUTATION.cluster_counts).round())
    variants: dict[str, Variant] = {f"clusters_{n:g}": partial(clustered, int(n)) for n in counts}
    errors = hold_out(intervals, donors, variants)
    best = min(variants, key=lambda name: round(errors[name].sum(), 8))
    return best, variants[best]


def hold_out(
    intervals: Intervals, donors: Donors, variants: dict[str, Variant] = VARIANTS
) -> dict[str, np.ndarray]:
    """Each candidate's errors in telling what a site has used since its last visit.

    The donors' usage in those days is known, as it is each night; the site's ticket is hidden.
    """
    errors: dict[str, list[np.ndarray]] = {name: [] for name in (OWN, *variants)}
    for hidden in range(1, IMPUTATION.held_out + 1):
        tried = intervals[intervals[:, :-hidden].usage.sum(axis=1) > 0]
        known = tried[:, :-hidden]
        usual_load = tried.usage.sum(axis=1) / tried.count
        recipients = Recipients(known, donors)
        guesses = {name: recipients.usage(variant) for name, variant in variants.items()}
        guesses[OWN] = scale(np.ones((len(known), donors.shapes.shape[1])), known)
        for name, usage in guesses.items():
            missed = (tried.totals(usage) - tried.usage)[:, -hidden]
            errors[name].append(np.abs(missed) / usual_load)
    return {name: np.concatenate(parts) for name, parts in errors.items()}
