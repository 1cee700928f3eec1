"""Models that forecast sums over blocks of periods, in which intermittent demand looks smoother.

Blocks end with the last period, so the oldest periods are the ones that may be left over.
"""

import numpy as np

from planning.forecasting.estimation.recursions import CROSTON, levels
from planning.forecasting.estimation.weights import fixed_parameters
from planning.forecasting.gaps import observed, since_launch
from planning.forecasting.metrics import observed_mean
from planning.forecasting.models.ets import components
from planning.forecasting.models.interface import refitted, updated
from planning.forecasting.models.ses import cautious_level
from planning.forecasting.options import Options
from planning.kernels import kernel

# ASACT's block by season length: days make weeks, and months quarters. Weeks make months.
ASACT_BLOCKS, ASACT_BLOCK = {7: 7, 12: 3}, 4


@refitted
def adida(values: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """SES on blocks as long as the mean interval, spread evenly (Nikolopoulos et al., 2011)."""
    return _block_rates(values, False)


@refitted
def imapa(values: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """The mean of ADIDA's rates for every block length up to the mean interval.

    This is statsforecast's form of Petropoulos and Kourentzes (2015): SES at every length.
    """
    return _block_rates(values, True)


@updated
def mapa(values: np.ndarray, origins: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """ETS on the means of blocks of each length L up to a cycle, combined part by part.

    Levels and trends are averaged. Seasons are weighted by 1/L over the lengths that divide the
    cycle. The result is averaged with plain ETS (Kourentzes, Petropoulos and Trapero, 2014).
    """
    cycle = options.season_length
    lengths = range(1, max(cycle, 2) + 1)
    cycles = [cycle // length if cycle % length == 0 else 1 for length in lengths]
    fits = [
        _ets_on_blocks(values, origins, horizon, *pair)
        for pair in zip(lengths, cycles, strict=True)
    ]
    trend = observed_mean(np.stack([trend for trend, _ in fits], axis=-1))
    season, weights = np.zeros_like(trend), np.zeros_like(trend)
    for length, blocks_in_cycle, (_, part) in zip(lengths, cycles, fits, strict=True):
        if length == 1 or blocks_in_cycle > 1:
            season += np.nan_to_num(part) / length
            weights += ~np.isnan(part) / length
    return (trend + season / np.where(weights > 0, weights, np.nan) + np.add(*fits[0])) / 2


@updated
def asact(values: np.ndarray, origins: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """Smooth with Croston, gather into blocks, forecast with ETS and spread evenly.

    Murray, Agard and Barajas (2018), in the form that Ducharme (2021) uses.
    """
    rates = levels(CROSTON, values, fixed_parameters(values, options))[:, 1:]
    rates = np.where(np.isnan(values), np.nan, rates)
    length = ASACT_BLOCKS.get(options.season_length, ASACT_BLOCK)
    cycle = max(options.season_length // length, 1)
    return np.add(*_ets_on_blocks(rates, origins, horizon, length, cycle))


def _ets_on_blocks(
    values: np.ndarray, origins: np.ndarray, horizon: int, length: int, cycle: int
) -> tuple[np.ndarray, np.ndarray]:
    """The level with its trend, and the season, each `[row, origin, step]`.

    One block ends at the first origin. A later block is taken in once it is complete.
    """
    complete, begun = np.divmod(origins - origins[0], length)
    means = _block_means(values[:, : origins[0] + complete[-1] * length].copy(), length)
    ends, origin = np.unique(origins[0] // length + complete, return_inverse=True)
    block = np.add.outer(begun, np.arange(horizon)) // length
    trend, season = components(means, ends, block.max() + 1, cycle)
    return trend[:, origin[:, None], block], season[:, origin[:, None], block]


@kernel
def _block_means(values: np.ndarray, length: int) -> np.ndarray:
    """The mean of what was observed in each block; NaN for one that begins before the launch."""
    means = np.empty((len(values), values.shape[1] // length))
    for row in range(len(values)):
        series = since_launch(values[row])
        for back in range(1, means.shape[1] + 1):
            total, count, start = 0.0, 0.0, len(series) - back * length
            for t in range(start, start + length if start >= 0 else start):
                if not np.isnan(series[t]):
                    total, count = total + series[t], count + 1
            means[row, -back] = total / count
    return means


@kernel
def _block_rates(values: np.ndarray, every_length: bool) -> np.ndarray:
    rates, sums = np.empty((len(values), 1)), np.empty(values.shape[1])
    for row in range(len(values)):
        series = observed(values[row])
        demands = last_demand = 0
        for t in range(len(series)):
            if series[t] > 0:
                demands, last_demand = demands + 1, t + 1
        longest = int(np.rint(last_demand / demands)) if demands else 0
        total = count = 0.0
        for length in range(1 if every_length else max(longest, 1), longest + 1):
            blocks, first = divmod(len(series), length)
            for block in range(blocks):
                demand = 0.0
                for t in range(first + block * length, first + (block + 1) * length):
                    demand += series[t]
                sums[block] = demand
            total, count = total + cautious_level(sums[:blocks]) / length, count + 1
        rates[row, 0] = total / count
    return rates
