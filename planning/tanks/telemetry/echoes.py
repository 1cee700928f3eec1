"""Which of a sensor's readings to believe, and where the site was refilled.

A hidden Markov model, solved by Viterbi's algorithm. The hidden state is the share of the capacity
that is used, on a grid: it creeps up, sometimes leaps, and falls back at a refill. A reading is
that share plus noise, or it is false. False readings are cheap at a level where this sensor often
hears an obstacle, so long as the true level has not covered it. Costs are negative log chances.
"""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import minimum_filter1d

from planning.kernels import kernel
from planning.tanks.telemetry.profile import SensorProfile
from planning.tanks.telemetry.refills import Tickets

LOWEST, WIDTH, CELLS = -0.1, 0.02, 61
"""The grid. It only sorts true readings from false: levels come from the readings themselves."""
_ABOVE = np.arange(CELLS)[:, None] - np.arange(CELLS)


class EchoParameters(NamedTuple):
    """The hidden Markov model. Sizes are shares of the capacity."""

    false_shares: tuple[float, float] = (0.007, 0.05)
    """The share of readings that are false anywhere on the scale is the sensor's own, within
    these."""
    leap_cost: float = 4.0
    """About one day in 50 has a burst of usage."""
    leap_size: float = 0.12
    """The mean size of a burst."""
    slip_cost: float = 5.0
    """A level may slip back by one cell: glass settles, and liquids swell in the heat."""
    left_used: float = 0.2
    """The mean share that a refill leaves used."""
    most_tickets: int = 10
    """Each ticket, up to this many, makes a refill with no ticket less likely."""
    independent_days: float = 0.2
    """Errors last: readings closer together than this count for less than one each."""
    repeat_weight: float = 0.25
    """What an exact repeat of the previous reading counts for, so that a drop-out may last."""
    obstacle_days: float = 2.0
    """A reading is an obstacle's if the sensor saw well past it within so many days on both
    sides."""
    obstacle_usage: float = 0.3
    """At a busy site those days are fewer: the time in which this much is used."""
    clean_readings: int = 14
    """It takes this many readings to show that a sensor seldom errs."""
    context_days: float = 14.0
    """The model is run this far to each side of a suspect step. Other readings are plainly true."""


ECHO = EchoParameters()


class Decoding(NamedTuple):
    """For each reading: the likeliest true level, and whether the reading is believed."""

    likely: np.ndarray
    believed: np.ndarray


def decode_readings(
    time: np.ndarray, used: np.ndarray, tickets: Tickets, profile: SensorProfile
) -> Decoding:
    """A step is suspect if it leaps, or if it falls other than to the start on a ticket's day."""
    ticket_chance = tickets.chance(time)
    decoding = Decoding(used.copy(), np.ones(len(used), bool))
    step, days = used[1:] - used[:-1], time[1:] - time[:-1]
    leap = profile.least_refill + 3 * profile.rate * days
    explained = (ticket_chance[1:] > np.minimum(days, 1) / 2) & (used[1:] < leap)
    suspect = time[1:][(step > leap) | ((step < -profile.least_refill) & ~explained)]
    if len(suspect):
        spikes = np.count_nonzero(np.diff(suspect) <= 1.5 * profile.cadence)
        false_cost = -np.log(np.clip(spikes / (len(time) + 30), *ECHO.false_shares))
        reach = max(ECHO.context_days, 3 * profile.cadence)
        rows = suspect.searchsorted(time + reach) > suspect.searchsorted(time - reach)
        found = _follow_level(time[rows], used[rows], ticket_chance[rows], profile, false_cost)
        decoding.likely[rows], decoding.believed[rows] = found
        _confirm_by_tickets(decoding, time, used, tickets, profile)
        _trust_a_clean_record(decoding, used, profile)
    return decoding


def _confirm_by_tickets(
    decoding: Decoding, time: np.ndarray, used: np.ndarray, tickets: Tickets, profile: SensorProfile
) -> None:
    """A leap that a visit undid at once looks like an echo, but the ticket bears it out."""
    before = time.searchsorted(tickets.day + 0.5) - 1
    able = (before >= 0) & (before < len(time) - 1)
    before, moved = before[able], tickets.moved[able]
    doubted = ~decoding.believed[before] & (used[before] > decoding.likely[before])
    for last, quantity in zip(before[doubted], moved[doubted], strict=True):
        if (
            used[last] - used[last + 1] > quantity + profile.least_refill
            or used[last] < quantity - profile.least_refill
        ):
            continue
        row = last
        while (
            row >= 0
            and not decoding.believed[row]
            and abs(used[row] - used[last]) < profile.least_refill
        ):
            decoding.likely[row], decoding.believed[row] = used[row], True
            row -= 1
        if not decoding.believed[last + 1] and used[last + 1] < used[last]:
            decoding.likely[last + 1], decoding.believed[last + 1] = used[last + 1], True


def _trust_a_clean_record(decoding: Decoding, used: np.ndarray, profile: SensorProfile) -> None:
    """Believe a leap in the latest readings, which no later one can confirm yet.

    That errs toward a visit. It is not done for a sensor that has been wrong before, or at the very
    end of the scale, which is where drop-outs go.
    """
    likely, believed = decoding
    doubted = believed[::-1].argmax()
    if not 0 < doubted <= 2 or len(used) < ECHO.clean_readings:
        return
    latest = used[-doubted:]
    leapt = (latest > likely[-doubted:]).all() and (np.diff(latest) > -profile.least_refill).all()
    at_end = latest[-1] >= 1 - 1e-6 and likely[-1] < 1 - ECHO.leap_size * 3
    if leapt and not at_end and np.mean(~believed[:-doubted]) <= ECHO.false_shares[0]:
        likely[-doubted:], believed[-doubted:] = latest, True


def _follow_level(
    time: np.ndarray,
    used: np.ndarray,
    ticket_chance: np.ndarray,
    profile: SensorProfile,
    false_cost: float,
) -> Decoding:
    cell = np.rint((used - LOWEST) / WIDTH).clip(0, CELLS - 1).astype(np.int64)
    days = np.diff(time, prepend=time[0] - profile.cadence).clip(1e-3)
    weight = np.minimum(days / ECHO.independent_days, 1.0)
    weight[1:][used[1:] == used[:-1]] *= ECHO.repeat_weight

    spread = np.hypot(profile.noise, 0.6 * WIDTH)
    errors = np.arange(CELLS) * WIDTH / spread
    misfit = np.minimum(np.log(2.5 * spread) + np.minimum(errors / 2, 1.5) * errors, false_cost)
    obstacles = _obstacles(cell, profile)
    echo = (-np.log(np.exp(-false_cost) + obstacles)).clip(misfit[0], false_cost)
    # An obstacle's echo says only that the level is no higher: it favours no level below it.
    blind = (obstacles > 1)[:, None] & (_ABOVE >= -1)
    costs = np.where(blind, echo[:, None], misfit[abs(_ABOVE)])

    unticketed = np.minimum(2 * profile.rate * days, 0.5) / (
        1 + min(ticket_chance.sum(), ECHO.most_tickets)
    )
    refill_chance = (unticketed + ticket_chance).clip(max=0.95)
    least_fall = int(profile.least_refill / WIDTH) + 1
    refill_cost = np.log((1 - refill_chance) / refill_chance * ECHO.left_used / WIDTH)
    path = _viterbi(cell, weight, costs, days, profile.rate, refill_cost, least_fall)
    believed = misfit[abs(cell - path)] < np.where(cell > path + 1, echo[cell], false_cost)
    return Decoding(LOWEST + WIDTH * path, believed)


def _obstacles(cell: np.ndarray, profile: SensorProfile) -> np.ndarray:
    """The density of echoes in each cell that holds far more than its share of them."""
    reach = max(
        int(min(ECHO.obstacle_days, ECHO.obstacle_usage / profile.rate) / profile.cadence), 1
    )
    before = minimum_filter1d(cell, reach + 1, mode="nearest", origin=reach // 2)
    after = minimum_filter1d(cell[::-1], reach + 1, mode="nearest", origin=reach // 2)[::-1]
    behind = np.maximum(before, after)
    leap = (profile.least_refill + 2.5 * profile.rate * profile.cadence) / WIDTH
    no_refill = after >= before - profile.least_refill / WIDTH
    heard = np.bincount(cell[(cell > behind + leap) & no_refill], minlength=CELLS)
    excess = np.maximum(heard - 3 * heard.mean() - 2, 0)
    could_hear = np.bincount(behind, minlength=CELLS).cumsum() + 1
    return excess / could_hear / WIDTH


@kernel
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
        leap = ECHO.leap_cost - np.log(min(days[i], 1.0) * WIDTH / ECHO.leap_size)
        crept = leapt = np.inf
        creep_from = leap_from = 0
        for to in range(CELLS):
            crept, leapt = crept + slope, leapt + WIDTH / ECHO.leap_size
            if best[to] + stay <= crept:
                crept, creep_from = best[to] + stay, to
            if best[to] + leap <= leapt:
                leapt, leap_from = best[to] + leap, to
            reached[to] = min(crept, leapt)
            came_from[i, to] = creep_from if crept <= leapt else leap_from

        fall_from = CELLS - 1
        for to in range(CELLS - 2, -1, -1):
            if best[to + 1] + ECHO.slip_cost < reached[to]:
                reached[to], came_from[i, to] = best[to + 1] + ECHO.slip_cost, to + 1
            if to + least_fall < CELLS:
                if best[to + least_fall] < best[fall_from]:
                    fall_from = to + least_fall
                fallen = (
                    best[fall_from] + refill_cost[i] + abs(LOWEST + WIDTH * to) / ECHO.left_used
                )
                if fallen < reached[to]:
                    reached[to], came_from[i, to] = fallen, fall_from
        for to in range(CELLS):
            best[to] = reached[to] + weight[i] * costs[cell[i], to]

    path = np.empty(len(cell), np.int64)
    path[-1] = best.argmin()
    for i in range(len(cell) - 1, 0, -1):
        path[i - 1] = came_from[i, path[i]]
    return path
