"""The constants of the Kalman filters, and the state that they carry."""

from typing import NamedTuple

import numpy as np

# A site's state is a rate for each month, then its base load and its AR(1) component.
MONTHS = 12
BASE, AR, STATES = MONTHS, MONTHS + 1, MONTHS + 2

SHOCK_WEEKS = 12
"""A week's shock is revised for this long, by the visits that span it."""


class KalmanParameters(NamedTuple):
    """Variances are in units of that of one average day's observation noise."""

    diffuse_variance: float = 1e8
    """The prior variance of a new site's rate."""
    monthly_variance: float = 0.03
    """The prior variance of one month's rate about the others."""
    base_load_variance: float = 0.4
    """The prior variance of the usage that ignores the seasonal index."""
    off_season_noise: float = 0.35
    """Noise and the AR(1) component scale with the index plus this, so they outlast the season."""
    least_index: float = 0.03
    """However quiet a site has been, this share of its usual usage is expected."""
    ar_days: float = 100.0
    """The days in which the AR(1) component falls to 1/e."""
    half_life_days: float = 365.0
    """Of the discounted means of a site's size and absolute error."""
    state_variance_inflation: float = 2.0
    """A wrong rate is behind more of the large errors than of the usual ones."""
    scale_pseudo_count: float = 8.0
    """A site's own error scale counts as much as the fleet's after this many spans."""
    huber_threshold: float = 2.5
    """An innovation beyond this many scales moves the rates no further (Huber, 1964)."""
    scale_clip: float = 5.0
    """An error beyond this many scales widens the scale no further."""
    shock_persistence: float = 0.4
    """The autocorrelation of the shared shock from one week to the next."""


KALMAN = KalmanParameters()


class Sites(NamedTuple):
    """`size`, `error` and `kind_error` are discounted means, kept as [row, (total, weight)]."""

    parameters: KalmanParameters
    kind: np.ndarray  # 1 with a sensor, 0 without
    level_variance: np.ndarray
    ar_variance: np.ndarray
    break_threshold: np.ndarray
    state: np.ndarray
    covariance: np.ndarray
    middle: np.ndarray  # of the last span observed
    innovation: np.ndarray  # its standardised innovation
    size: np.ndarray  # usage per unit of seasonal index
    error: np.ndarray  # absolute standardised error
    kind_error: np.ndarray  # the same over all sites of a kind

    @classmethod
    def unknown(
        cls,
        parameters: KalmanParameters,
        kind: np.ndarray,
        level_variance: np.ndarray,
        ar_variance: np.ndarray,
        break_threshold: np.ndarray,
    ) -> "Sites":
        """Base load trades off against the monthly rates, leaving the yearly total as it is."""
        months = 1.0 * (np.arange(STATES) < MONTHS)
        trade = (np.arange(STATES) == BASE) - months
        first = parameters.diffuse_variance * np.outer(months, months)
        first += parameters.base_load_variance * np.outer(trade, trade)
        first += parameters.monthly_variance * np.diag(months)
        covariance = np.tile(first, (len(kind), 1, 1))
        covariance[:, AR, AR] = ar_variance
        state, (middle, innovation) = np.zeros((len(kind), STATES)), np.zeros((2, len(kind)))
        size, error = np.zeros((2, len(kind), 2))
        moments = state, covariance, middle, innovation, size, error, np.zeros((2, 2))
        return cls(parameters, kind, level_variance, ar_variance, break_threshold, *moments)


class Shocks(NamedTuple):
    """`mean[pool, SHOCK_WEEKS + week]`, and the `covariance` of each pool's latest weeks."""

    variance: float
    mean: np.ndarray
    covariance: np.ndarray

    @classmethod
    def unknown(cls, pools: int, weeks: int, variance: float) -> "Shocks":
        covariance = np.zeros((pools, SHOCK_WEEKS, SHOCK_WEEKS))
        return cls(variance, np.zeros((pools, SHOCK_WEEKS + weeks)), covariance)
