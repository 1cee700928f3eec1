"""Histories and forecasts, summed over each hub and the locations below it."""

from dataclasses import replace

import numpy as np

from planning.distributions.cover import Cover, row_mean, running_total, sum_ahead
from planning.distributions.events import Events
from planning.distributions.families import TINY
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.distributions.tree import Tree

FEWEST_DEMANDS, LEAST_SEEN = 3, 0.2
"""A row's unseen periods are filled once it has this many demands. A period of an echelon is
unseen if the rows that were seen make up less than this share of its demand."""


def echelon_history(tree: Tree, values: np.ndarray, whole: np.ndarray) -> np.ndarray:
    """`[hub, period]` the demand `values[row, period]` summed over each hub's echelon.

    Where a row was not observed, being new or out of stock, its mean stands in, so that the sum
    is of the same locations throughout.
    """
    seen, sold = np.isfinite(values), np.nan_to_num(values)
    rate = sold.sum(axis=1) / np.maximum(seen.sum(axis=1), 1)
    stand_in = rate * ((sold > 0).sum(axis=1) >= FEWEST_DEMANDS)
    summed = tree.over_echelon(np.where(seen, sold, stand_in[:, None]))[tree.hubs]
    summed = np.where(whole[tree.hubs, None], np.rint(summed), summed)
    weight = rate + TINY * ~seen.all(axis=1)
    hidden = tree.over_echelon(weight[:, None] * ~seen)[tree.hubs]
    is_unseen = hidden > (1 - LEAST_SEEN) * tree.over_echelon(weight)[tree.hubs, None]
    return np.where(is_unseen, np.nan, summed)


def with_events(tree: Tree, echelon: LeadTimeDemand, own: LeadTimeDemand) -> LeadTimeDemand:
    """`echelon`, a row for each of `tree.hubs`, with what is known ahead of the `own` rows below.

    Errors in the lifts of one item's promotions add up, as they share their cause.
    """

    def summed(amounts: np.ndarray) -> np.ndarray:
        return tree.over_echelon(amounts)[tree.hubs]

    usual, lengths = summed(own.usual), echelon.cover.lengths
    lasting = (row_mean(sum_ahead(usual, lengths)) + TINY) / (echelon.expected + TINY)
    echelon = replace(echelon.scaled(lasting), mean=usual)
    if not (events := own.events):
        return echelon
    rows = np.flatnonzero(summed(events.slot >= 0))
    slot = np.full(len(tree.hubs), -1)
    slot[rows] = np.arange(len(rows))
    promoted, error, booked = map(summed, (events.promoted, events.lift_error, events.booked))
    pace = _pace(tree, own, events.day_starts, tree.hubs[rows])
    events = Events(usual, promoted, error, booked, slot, pace, events.day_starts)

    mean, ends, theirs = summed(own.mean), events.paced(lengths)[rows], echelon.take(rows)
    whole, promoted, error, booked = (
        sum_ahead(each[rows], ends)
        for each in (mean, events.promoted, events.lift_error, events.booked)
    )
    variance = row_mean(error) ** 2 + theirs.dispersion * row_mean(promoted)
    moved = theirs.over_cover(np.maximum(whole - promoted, 0), promoted, variance)
    is_moved = sum_ahead(np.abs(mean - usual)[rows], lengths[rows])[:, -1:] > TINY**0.5
    quantiles = echelon.quantiles.copy()
    quantiles[rows] = np.maximum(np.where(is_moved, moved, theirs.quantiles), booked[:, :1])
    return replace(echelon, mean=mean, quantiles=quantiles, events=events)


def merged(demand: LeadTimeDemand, rows: np.ndarray, other: LeadTimeDemand) -> LeadTimeDemand:
    """`demand` with `other` in its `rows`. Both have events, or neither has."""

    def placed(whole: object, part: object, *names: str) -> dict[str, np.ndarray]:
        arrays = {name: getattr(whole, name).copy() for name in names}
        for name, array in arrays.items():
            array[rows] = getattr(part, name)
        return arrays

    events = demand.events
    if events and other.events:
        slot = np.where(other.events.slot >= 0, other.events.slot + len(events.pace), -1)
        names = "usual", "promoted", "lift_error", "booked", "slot"
        arrays = placed(events, replace(other.events, slot=slot), *names)
        events = replace(events, **arrays, pace=np.vstack([events.pace, other.events.pace]))
    cover = Cover(**placed(demand.cover, other.cover, "leads", "review"))
    arrays = placed(demand, other, "mean", "quantiles", "dispersion", "whole")
    return LeadTimeDemand(**arrays, cover=cover, events=events)


def _pace(tree: Tree, own: LeadTimeDemand, starts: np.ndarray, hubs: np.ndarray) -> np.ndarray:
    """`Events.pace` of those `hubs`, from the days on which the demand below them falls."""
    rows = np.flatnonzero(np.isin(tree.root, tree.root[hubs]))
    below = Tree(np.where(tree.parent[rows] >= 0, np.searchsorted(rows, tree.parent[rows]), -1))
    daily = np.diff(own.take(rows).total(np.tile(starts, (len(rows), 1))), axis=1)
    daily = np.maximum(below.over_echelon(daily)[np.searchsorted(rows, hubs)], 0) + TINY
    period = ((starts[:-1] + starts[1:]) / 2).astype(int)
    totals = np.add.reduceat(daily, np.flatnonzero(np.diff(period, prepend=-1)), axis=1)
    return running_total(daily / totals[:, period])
