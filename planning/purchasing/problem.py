"""What a policy is asked, and what it answers. Every array has a row per row of the panel."""

from dataclasses import dataclass

import numpy as np

from planning.forecasting.nightly import Forecast
from planning.series.demand import Panel


@dataclass(frozen=True)
class Problem:
    """The items' demand, terms of supply and stock on one morning."""

    panel: Panel
    forecast: Forecast
    """Reaches at least to the end of the longest cover, and is not yet times `demand_factor`."""
    lead_days: np.ndarray
    """[items, k] equally likely lead times, ascending; all the same where the time is certain."""
    review_days: np.ndarray
    service_level: np.ndarray
    demand_factor: np.ndarray
    """A buyer's multiplier on the demand to come; 1 where there is none."""
    lot_size: np.ndarray
    """The economic order quantity; 0 where ordering costs nothing."""
    min_order: np.ndarray
    """The least that the supplier sells at once, in stock units; 0 where there is no such rule."""
    whole_units: np.ndarray
    on_hand: np.ndarray
    """Less backorders."""
    arrivals: np.ndarray
    """[items, periods] open orders by the coming period in which they are due; any width."""


@dataclass(frozen=True)
class Levels:
    """When to order and how far, with `demand_factor` applied."""

    reorder_point: np.ndarray
    order_up_to: np.ndarray
    expected_demand: np.ndarray
    """Mean demand over the cover: `forecast` summed over it."""
    quantiles: np.ndarray
    """[items, len(CHANCES)] demand over the cover, for the functions of `cover_demand`."""
    policy: np.ndarray
    """The policy that really set each item's levels."""
    forecast: np.ndarray
    """[items, periods] the mean demand that the levels rest on, which is the one to publish."""
    model: np.ndarray
    """What really made each item's `forecast`."""
