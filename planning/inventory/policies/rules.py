"""Rules that read their levels off the distribution of demand over the cover."""

import numpy as np

from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.distributions.quantiles import quantile
from planning.inventory.policies.interface import Levels, PolicyInputs
from planning.inventory.policies.lost_sales import share_needed
from planning.inventory.reorder_points import base_stock_levels, fill_rate_point, in_units


def base_stock(demand: LeadTimeDemand, inputs: PolicyInputs) -> Levels:
    """(s, S): s is the position that meets the target, and S is one economic lot above it.

    Under lost sales, s leaves out the demand that will find the shelf empty anyway.
    """
    point = _point(demand, inputs, inputs.lot_size)
    if inputs.lost_sales:
        point = point * share_needed(demand, inputs)
    return _levels(in_units(point, demand.whole, upward=inputs.fill_rate), inputs.lot_size)


def order_up_to(demand: LeadTimeDemand, inputs: PolicyInputs) -> Levels:
    """Replace what was sold at every review (Kourentzes, Trapero and Barrow, 2019)."""
    point = _point(demand, inputs, inputs.lot_size)
    return _levels(in_units(point, demand.whole, upward=True), inputs.lot_size)


def reorder_quantity(demand: LeadTimeDemand, inputs: PolicyInputs) -> Levels:
    """(s, Q), where Q is the demand of the review period after the order arrives.

    St-Aubin (2020), equations 6.1 and 6.2.
    """
    lot = np.maximum(inputs.lot_size, demand.after_arrival)
    return _levels(in_units(_point(demand, inputs, lot), demand.whole, upward=True), lot)


def _point(demand: LeadTimeDemand, inputs: PolicyInputs, lot: np.ndarray) -> np.ndarray:
    """A cycle service holds at every review, so only a fill rate takes credit for the `lot`."""
    if not inputs.fill_rate:
        return quantile(demand.quantiles, inputs.service_level)
    least = np.maximum(lot, inputs.min_order) - demand.whole
    return fill_rate_point(base_stock_levels(demand), inputs.service_level, least)


def _levels(point: np.ndarray, lot: np.ndarray) -> Levels:
    return Levels(point, point + lot * (point > 0))
