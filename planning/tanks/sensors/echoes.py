"""Which of a sensor's readings to believe, and where the site was refilled.

A hidden Markov model, solved by Viterbi's algorithm. The hidden state is the share of the capacity
that is used, on a grid: it creeps up, sometimes leaps, and falls back at a refill. A reading is
that share plus noise, or it is false. False readings are cheap at a level where this sensor often
hears an obstacle, so long as the true level has not covered it. Costs are negative log chances.
"""

from typing import NamedTuple

import numpy as np
from numba import njit
from scipy.ndimage import minimum_filter1d

from planning.tanks.sensors.habits import Habits

LOWEST, WIDTH, CELLS = -0.1, 0.02, 61
"""The grid. It only sorts true readings from false: levels come from the readings themselves."""
_ABOVE = np.arange(CELLS)[:, None] - np.arange(CELLS)
FALSE_SHARES = (0.007, 0.05)
"""The share of readings that are false anywhere on the scale is the sensor's own, within these."""
LEAP_COST, LEAP_SIZE = 4.0, 0.12
"""About one day in 50 has a burst of usage, of this mean size."""
SLIP_COST = 5.0
"""A level may slip back by one cell: glass settles, and liquids swell in the heat."""
LEFT_USED = 0.2
"""The mean share that a refill leaves used."""
TICKET_TRUST = 10
"""Each ticket, up to this many, makes a refill with no ticket less likely."""
FRESH_DAYS = 0.2
"""Errors last: readings closer together than this count for less than one each."""
REPEAT_WEIGHT = 0.25
"""What an exact repeat of the previous reading counts for, so that a drop-out may last."""
OBSTACLE_DAYS, OBSTACLE_USAGE = 2.0, 0.3
"""A reading is an obstacle's if the sensor saw well past it, both before and after, within so many
days and so much usage."""
CONTEXT_DAYS = 14.0
"""The model is run this far to each side of a doubtful step. Other readings are plainly true."""


class Verdict(NamedTuple):
    """For each reading: the likeliest true level, and whether the reading is believed."""

    likely: np.ndarray
    believed: np.ndarray


def judge_readings(
    time: np.ndarray, used: np.ndarray, ticket_chance: np.ndarray, habits: Habits
) -> Verdict:
    """A step is doubtful if it leaps, or if it falls other than to the start on a ticket's day."""
    verdict = Verdict(used.copy(), np.ones(len(used), bool))
    step, days = used[1:] - used[:-1], time[1:] - time[:-1]
    leap = habits.least_refill + 3 * habits.rate * days
    explained = (ticket_chance[1:] > np.minimum(days, 1) / 2) & (used[1:] < leap)
    doubtful = time[1:][(step > leap) | ((step < -habits.least_refill) & ~explained)]
    if len(doubtful):
        spikes = np.count_nonzero(np.diff(doubtful) <= 1.5 * habits.cadence)
        false_cost = -np.log(np.clip(spikes / (len(time) + 30), *FALSE_SHARES))
        reach = max(CONTEXT_DAYS, 3 * habits.cadence)
        rows = doubtful.searchsorted(time + reach) > doubtful.searchsorted(time - reach)
        found = _follow_level(time[rows], used[rows], ticket_chance[rows], habits, false_cost)
        verdict.likely[rows], verdict.believed[rows] = found
    return verdict


def _follow_level(
    time: np.ndarray, used: np.ndarray, ticket_chance: np.ndarray, habits: Habits, false_cost: float
) -> Verdict:
    cell = np.rint((used - LOWEST) / WIDTH).clip(0, CELLS - 1).astype(np.int64)
    days = np.diff(time, prepend=time[0] - habits.cadence).clip(1e-3)
    weight = np.minimum(days / FRESH_DAYS, 1.0)
    weight[1:][used[1:] == used[:-1]] *= REPEAT_WEIGHT

    spread = np.hypot(habits.noise, 0.6 * WIDTH)
    errors = np.arange(CELLS) * WIDTH / spread
    misfit = np.minimum(np.log(2.5 * spread) + np.minimum(errors / 2, 1.5) * errors, false_cost)
    obstacles = _obstacles(cell, habits)
    echo = (-np.log(np.exp(-false_cost) + obstacles)).clip(misfit[0], false_cost)
    # An obstacle's echo says only that the level is no higher: it favours no level below it.
    blind = (obstacles > 1)[:, None] & (_ABOVE >= -1)
    costs = np.where(blind, echo[:, None], misfit[abs(_ABOVE)])

    unticketed = np.minimum(2 * habits.rate * days, 0.5) / (
        1 + min(ticket_chance.sum(), TICKET_TRUST)
    )
    refill_chance = (unticketed + ticket_chance).clip(max=0.95)
    least_fall = int(habits.least_refill / WIDTH) + 1
    refill_cost = np.log((1 - refill_chance) / refill_chance * LEFT_USED / WIDTH)
    path = _viterbi(cell, weight, costs, days, habits.rate, refill_cost, least_fall)
    believed = misfit[abs(cell - path)] < np.where(cell > path + 1, echo[cell], false_cost)
    return Verdict(LOWEST + WIDTH * path, believed)


def _obstacles(cell: np.ndarray, habits: Habits) -> np.ndarray:
    """The density of echoes in each cell that holds far more than its share of them."""
    reach = max(int(min(OBSTACLE_DAYS, OBSTACLE_USAGE / habits.rate) / habits.cadence), 1)
    before = minimum_filter1d(cell, reach + 1, mode="nearest", origin=reach // 2)
    after = minimum_filter1d(cell[::-1], reach + 1, mode="nearest", origin=reach // 2)[::-1]
    behind = np.maximum(before, after)
    leap = (habits.least_refill + 2.5 * habits.rate * habits.cadence) / WIDTH
    no_refill = after >= before - habits.least_refill / WIDTH
    heard = np.bincount(cell[(cell > behind + leap) & no_refill], minlength=CELLS)
    excess = np.maximum(heard - 3 * heard.mean() - 2, 0)
    could_hear = np.bincount(behind, minlength=CELLS).cumsum() + 1
    return excess / could_hear / WIDTH


@njit(cache=True)
def _viterbi(
    cell: np.ndarray,
    weight: np.ndarray,
    costs: np.ndarray,
    days: np.ndarray,
    rate: float,
    refill_cost: np.ndarray,
    least_fall: int,
) -> np.ndarray:
    """The cheapest path of cells. `costs[r, c]` is that of reading cell r when the truth is c.

    Rises are geometric, so the best start for each cell is found in one sweep of the grid.
    """
    came_from = np.empty((len(cell), CELLS), np.int8)
    best, reached = np.zeros(CELLS), np.empty(CELLS)
    for i in range(len(cell)):
        mean_rise = rate * days[i] / WIDTH
        stay, slope = np.log1p(mean_rise), np.log1p(1 / mean_rise)
        leap = LEAP_COST - np.log(min(days[i], 1.0) * WIDTH / LEAP_SIZE)
        crept = leapt = np.inf
        creep_from = leap_from = 0
        for to in range(CELLS):
            crept, leapt = crept + slope, leapt + WIDTH / LEAP_SIZE
            if best[to] + stay <= crept:
                crept, creep_from = best[to] + stay, to
            if best[to] + leap <= leapt:
                leapt, leap_from = best[to] + leap, to
            reached[to] = min(crept, leapt)
            came_from[i, to] = creep_from if crept <= leapt else leap_from

        fall_from = CELLS - 1
        for to in range(CELLS - 2, -1, -1):
            if best[to + 1] + SLIP_COST < reached[to]:
                reached[to], came_from[i, to] = best[to + 1] + SLIP_COST, to + 1
            if to + least_fall < CELLS:
                if best[to + least_fall] < best[fall_from]:
                    fall_from = to + least_fall
                fallen = best[fall_from] + refill_cost[i] + abs(LOWEST + WIDTH * to) / LEFT_USED
                if fallen < reached[to]:
                    reached[to], came_from[i, to] = fallen, fall_from
        for to in range(CELLS):
            best[to] = reached[to] + weight[i] * costs[cell[i], to]

    path = np.empty(len(cell), np.int64)
    path[-1] = best.argmin()
    for i in range(len(cell) - 1, 0, -1):
        path[i - 1] = came_from[i, path[i]]
    return path
