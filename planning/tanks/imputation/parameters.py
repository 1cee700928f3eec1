"""The constants of imputation."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ImputationParameters:
    """Who may be a donor, how a prototype is scaled, and how the variants are compared."""

    least_donors: int = 3
    """With fewer, nothing is imputed."""
    most_donors: int = 100
    """A larger fleet gives a sample, so that the cost grows with the recipients alone."""
    least_days: int = 56
    """The days of known usage, in the last year, that a donor needs."""
    intervals: int = 24
    """The latest intervals between visits that are kept for each site."""
    discount: float = 0.6
    """When a prototype is scaled to a site's tickets, an interval counts this share of the next."""
    base_load: float = 0.01
    """Added to each prototype: one that was idle while the site was busy would have no scale."""
    tempering: float = 0.5
    """Errors of successive intervals are alike, so each counts as this share of a fresh one."""
    cluster_counts: int = 12
    """So many numbers of clusters are tried when that number is tuned."""
    trial_sites: int = 100
    """The most recipients on which the variants are compared."""
    held_out: int = 3
    """So many of a trial site's latest intervals are each predicted from the ones before it."""
    least_trials: int = 10
    """With fewer held-out intervals, no gain is believed."""
    standard_errors: float = 2.0
    """How clearly the best variant must beat the site's own rate: it was picked from several."""


IMPUTATION = ImputationParameters()
