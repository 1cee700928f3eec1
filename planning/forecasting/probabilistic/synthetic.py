"""Synthetic portfolios of demand, from which the quantile network learns its prior.

Every figure here is an assumption about trade in general, drawn from a wide range; none was fitted
to a data set. Times are in years, and levels are logarithms until they become demand.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter


class Portfolio(NamedTuple):
    """Demand `[item, period]`, and per item its category and whether its units are whole."""

    demand: np.ndarray
    category: np.ndarray
    whole: np.ndarray


def portfolio(items: int, periods: int, year: float, random: Generator) -> Portfolio:
    """A quarter of portfolios are calm: Poisson demand, whose level holds unless an event comes."""
    time = np.arange(periods) / year
    unrest = 0.0 if random.random() < 0.25 else random.uniform(0.2, 1.5)
    category = random.integers(1 + int(random.random() ** 2 * items / 4), size=items)
    shared = _shared_level(category.max() + 1, time, unrest, random)[category]
    shared += _shared_level(1, time, unrest, random)
    own = _own_level(items, time, unrest, random)
    in_sizes = random.random((items, 1)) * random.random() * (unrest > 0)
    sizes = own * in_sizes + _order_sizes(items, time, unrest, random)
    level = np.exp(shared + own * (1 - in_sizes))
    level *= _life(items, time, random) * _own_season(items, time, random)
    level *= _interruptions(items, time, unrest, random)
    demand = _demand(level, np.exp(sizes), year, unrest, random)
    whole = random.random(items) > (0.9 if random.random() < 0.15 else 0.02)
    fractions = demand * random.lognormal(0, 0.05, demand.shape) * 0.37
    return Portfolio(np.where(whole[:, None], demand, fractions), category, whole)


def _some(rows: int, share: float, random: Generator) -> np.ndarray:
    """`[row, 1]` a random pick of rows. Its share varies widely between portfolios."""
    return random.random((rows, 1)) < min(share * random.exponential(), 0.9)


def _autoregression(rows: int, time: np.ndarray, memory: float, random: Generator) -> np.ndarray:
    """An AR(1) process of unit variance, whose correlation falls to 1/e in `memory` years."""
    keep = np.exp(-time[1] / memory)
    shocks = random.standard_normal((rows, len(time)))
    shocks[:, 1:] *= np.sqrt(1 - keep**2)
    return lfilter([1.0], [1.0, -keep], shocks)


def _window(rows: int, time: np.ndarray, width: np.ndarray, random: Generator) -> np.ndarray:
    """The share of each period inside a span of `width` that comes back each year, give or take."""
    start = random.random((rows, 1))
    years = (time - start + 1.2).astype(int)
    jitter = random.normal(0, 0.02, (rows, years.max() + 1)) * random.random((rows, 1)) ** 2
    since = (time - start - np.take_along_axis(jitter, years, 1) + time[1]) % 1
    return np.clip(
        np.minimum(since, width + time[1] - since) / time[1], 0, np.minimum(width / time[1], 1)
    )


def _wave(rows: int, time: np.ndarray, random: Generator) -> np.ndarray:
    first, second = (np.sin(2 * np.pi * (k * time + random.random((rows, 1)))) for k in (1, 2))
    return first + second * random.random((rows, 1)) / 2


def _shared_level(groups: int, time: np.ndarray, unrest: float, random: Generator) -> np.ndarray:
    level = (
        _wave(groups, time, random)
        * random.exponential(0.25, (groups, 1))
        * (random.random() < 0.4)
    )
    peak = _window(groups, time, random.uniform(0.04, 0.2, (groups, 1)), random)
    level += peak * random.normal(0.5, 0.5, (groups, 1)) * (random.random() < 0.25)
    for memory in (0.01, 0.15, 1.5):
        level += _autoregression(groups, time, memory, random) * unrest * random.exponential(0.08)
    return level


def _own_level(items: int, time: np.ndarray, unrest: float, random: Generator) -> np.ndarray:
    """Swings of several lengths, steady growth or decline, and a step."""
    level = np.zeros((items, len(time)))
    for memory, size in ((0.03, 0.2), (0.2, 0.25), (2.0, 0.5)):
        own = random.gamma(2, 0.5, (items, 1)) * random.gamma(2, 0.5) * unrest * size
        level += _autoregression(items, time, memory, random) * np.minimum(own, 1.2)
    slope = random.normal(0.05 - 0.15 * unrest, 0.35, (items, 1)) * _some(items, 0.35, random)
    level += slope * (time - time[-1] / 2) * min(1, 4 / time[-1])
    step = random.normal(-0.1, 0.8, (items, 1)) * _some(items, 0.15, random)
    return level + step * (time > random.uniform(0, time[-1], (items, 1)))


def _order_sizes(items: int, time: np.ndarray, unrest: float, random: Generator) -> np.ndarray:
    """A slow swing in the size of orders, and a new customer who orders far more at a time."""
    swing = _autoregression(items, time, 1.0, random) * random.exponential(0.2) * unrest
    step = random.uniform(0.5, 2.5, (items, 1)) * _some(items, 0.12 * unrest, random)
    return swing + step * (time > random.uniform(0, time[-1], (items, 1)))


def _life(items: int, time: np.ndarray, random: Generator) -> np.ndarray:
    """Launches, flat or with a ramp or a first rush, and ends, sudden or fading.

    Many launches fail within months.
    """
    launch = np.where(_some(items, 0.25, random), random.uniform(0, time[-1], (items, 1)), -9.0)
    age = np.maximum(time - launch, 0)
    rush = random.normal(0.2, 1.0, (items, 1)) * _some(items, 0.6, random)
    life = (time >= launch) * np.exp(rush * np.exp(-age / random.uniform(0.03, 0.5, (items, 1))))
    lifetime = np.where(_some(items, 0.3, random), random.exponential(2, (items, 1)), np.inf)
    fails = (launch > 0) & _some(items, 0.4, random)
    lifetime = np.where(fails, random.exponential(0.3, (items, 1)), lifetime)
    fade = np.where(_some(items, 0.6, random), random.exponential(0.2, (items, 1)), 1e-3)
    return life * np.exp(-np.maximum(time - np.maximum(launch, 0) - lifetime, 0) / fade)


def _own_season(items: int, time: np.ndarray, random: Generator) -> np.ndarray:
    """A wave, or a span of the year with most or all of the item's demand."""
    wave = (
        _wave(items, time, random) * random.exponential(0.5, (items, 1)) * _some(items, 0.1, random)
    )
    inside = _window(items, time, random.uniform(0.2, 0.7, (items, 1)) ** 2, random)
    outside = random.uniform(0, 0.5, (items, 1)) * (random.random((items, 1)) < 0.5)
    span = np.where(_some(items, 0.12, random), 2 * (outside + (1 - outside) * inside), 1.0)
    return np.exp(np.minimum(wave, 2.5)) * span


def _interruptions(items: int, time: np.ndarray, unrest: float, random: Generator) -> np.ndarray:
    """Promotions that keep coming, one spike, and one spell with no sales."""
    shape = items, len(time)
    blocks = (time / random.uniform(0.02, 0.08)).astype(int)
    promoted = random.random((items, blocks[-1] + 1)) < random.uniform(0.02, 0.3, (items, 1))
    lift = promoted * random.exponential(2.0, promoted.shape) * _some(items, 0.2 * unrest, random)
    factor = np.ones(shape) + lift[:, blocks]
    for size, share in ((random.uniform(2, 8, (items, 1)), 0.05), (0.0, 0.02 + 0.15 * unrest)):
        since = time - random.uniform(0, time[-1], (items, 1))
        during = (since >= 0) & (since < random.exponential(0.08, (items, 1)))
        factor *= np.where(during & _some(items, share, random), size, 1.0)
    return factor


def _demand(
    level: np.ndarray, sizes: np.ndarray, year: float, unrest: float, random: Generator
) -> np.ndarray:
    """Compound Poisson: `level` sets how often orders come, and `sizes` how large they are.

    Sizes are lognormal. Some customers order at regular intervals.
    """
    items = len(level)
    orders = np.exp(random.uniform(-0.5, 7) + random.normal(0, 1.3, (items, 1))) * level / year
    if not unrest:
        return random.poisson(np.minimum(3 * orders, 1e7)).astype(float)
    count = random.poisson(np.minimum(orders, 1e7))
    regular = np.floor(
        np.cumsum(orders * random.gamma(2, 0.5, level.shape), 1) + random.random((items, 1))
    )
    count = np.where(_some(items, 0.15, random), np.diff(regular, prepend=0), count)
    size = np.exp(np.maximum(random.uniform(-1, 3.5) + random.normal(0, 1, (items, 1)), 0))
    size = np.maximum(size * sizes, 1)
    spread = np.minimum(random.uniform(0.2, 1.3) * random.gamma(8, 1 / 8, (items, 1)), 1.8)
    variation = np.expm1(spread**2) * (1 - 0.8 / size) / np.maximum(count, 1)
    variance = np.log1p(variation + (unrest * random.exponential(0.2)) ** 2)
    total = count * size * random.lognormal(-variance / 2, np.sqrt(variance))
    return np.maximum(np.rint(total), count > 0)
