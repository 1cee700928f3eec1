"""Hold the shortage that the allocation expects against what it would have had lately."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from planning.distributions.families import TINY
from planning.distributions.quantiles import with_odds
from planning.forecasting.probabilistic.hindcast import PastForecasts
from planning.inventory.allocation import Margins
from planning.inventory.frontiers import Stocking, convex_frontiers
from planning.inventory.line_replay import Hindsight, replay_lines
from planning.purchasing.stocking import Norms, Sales, stocking_of
from planning.series.seeds import seeds
from planning.settings.purchasing import PurchasingSettings


@dataclass(frozen=True)
class Replaying:
    """How much of the past is replayed, and how far it is believed."""

    most_rows: int = 2000
    fewest_rows: int = 12
    origins: int = 10
    """The levels are set so many times."""
    fewest_periods: int = 30
    """The replay lasts a year, or so many periods if that is longer."""
    half_life_years: float = 1 / 3
    """Demand this much older counts half."""
    optimism: float = 1.07
    """The seasons and the networks have seen the replayed demand, so the future misses more."""
    prior_error: float = 0.3
    """The standard deviation of the log of the true shortage over the expected, before a replay."""


REPLAYING = Replaying()


def shortage_ratios(
    items: pd.DataFrame,
    sales: Sales,
    past: PastForecasts,
    norms: Norms,
    multipliers: np.ndarray,
    settings: PurchasingSettings,
) -> np.ndarray:
    """For each multiplier, the share that was short in a replay over the share that was expected.

    Each morning's levels come from that morning's forecast and lines, and stock that was bought
    stays when a level falls. The ratio is shrunk toward 1 by its standard error over the items.
    """
    values, plan = sales.panel.values, REPLAYING
    periods = values.shape[1]
    window = min(max(round(sales.year), plan.fewest_periods), periods - periods // 4)
    start = max(periods - window, past.first_origin, 1)
    origins = np.unique(np.linspace(start, periods, plan.origins, endpoint=False).astype(np.int64))
    second_sale = ((values > 0).cumsum(axis=1) < 2).sum(axis=1)
    known_from = np.append(origins, periods)[np.searchsorted(origins, second_sale, side="right")]
    counts_from = known_from + past.leads.mean(axis=1)
    rows, stands_for = _sample(
        items["is_counted"].to_numpy() & (counts_from < periods), sales, start
    )
    if len(rows) < plan.fewest_rows:
        return np.ones(len(multipliers))

    recency = 0.5 ** (np.arange(periods)[::-1] / (plan.half_life_years * sales.year))
    counts = (np.arange(periods) >= counts_from[rows, None]) * np.isfinite(values[rows]) * recency
    stocking = _past_stocking(items, sales, past, norms, rows, origins, settings)
    margins = Margins.of(convex_frontiers(stocking), stocking.weight)
    shape, stands_for = (len(rows), len(origins)), stands_for[:, None]
    arrives = origins + past.leads[rows].mean(axis=1, keepdims=True)
    in_force = np.take_along_axis(counts, np.minimum(np.ceil(arrives), periods - 1).astype(int), 1)
    weight = stocking.weight.reshape(shape) * in_force * (arrives < periods) * stands_for
    least = stocking.min_order.reshape(shape)[:, -1].copy()
    hindsight = Hindsight(
        rows, origins, counts * stands_for, past.leads[rows], sales.review[rows], least
    )

    ratios = []
    for multiplier in multipliers:
        low, high, service = (each.reshape(shape) for each in margins.choose(multiplier)[:3])
        short, wanted = replay_lines(
            sales.lines, hindsight, low, high, settings.service_measure, settings.shortage == "lost"
        )
        expected = (weight * (1 - service)).sum(axis=1) * wanted.sum() / (weight.sum() + TINY)
        ratios.append(_shrunk_ratio(short, expected))
    return np.array(ratios)


def odds_multiplier(service: np.ndarray, weight: np.ndarray, ratio: float) -> float:
    """The factor on the odds of each `service[row]` that multiplies the shortage by `ratio`."""
    tried = np.geomspace(8, 1 / 8, 61)
    short = np.array([weight @ (1 - with_odds(service, each)) for each in tried])
    wanted = ratio * weight @ (1 - service)
    return float(np.interp(wanted, short, tried)) if short[-1] > short[0] else 1.0


def _sample(is_able: np.ndarray, sales: Sales, start: int) -> tuple[np.ndarray, np.ndarray]:
    """Rows drawn in proportion to their lines, and how many each stands for (priority sampling)."""
    panel, rows = sales.panel, np.flatnonzero(is_able)
    if len(rows) <= REPLAYING.most_rows:
        return rows, np.ones(len(rows))
    size = (
        1 + np.diff(np.append(0, np.cumsum(sales.lines.time >= start))[sales.lines.offsets])[rows]
    )
    draw = seeds(panel.location_id[rows] + "\n" + panel.item_id[rows]) / 2.0**64
    ranked = np.argsort(draw / size, kind="stable")
    taken, next_best = np.sort(ranked[: REPLAYING.most_rows]), ranked[REPLAYING.most_rows]
    return rows[taken], np.maximum(size[next_best] / draw[next_best] / size[taken], 1)


def _past_stocking(
    items: pd.DataFrame,
    sales: Sales,
    past: PastForecasts,
    norms: Norms,
    rows: np.ndarray,
    origins: np.ndarray,
    settings: PurchasingSettings,
) -> Stocking:
    """A row for each of `rows` at each of `origins`, on today's terms."""
    sold = np.nan_to_num(sales.panel.values[rows]).cumsum(axis=1)
    span = np.ceil(past.leads[rows].mean(axis=1) + sales.review[rows]).astype(int)[:, None]
    since = np.arange(sold.shape[1]) - span
    in_cover = sold - np.take_along_axis(sold, np.maximum(since, 0), axis=1) * (since >= 0)
    busiest = np.maximum.accumulate(in_cover, axis=1)[:, origins - 1].ravel()

    rows, origins = np.repeat(rows, len(origins)), np.tile(origins, len(rows))
    demand, then = past.demand(rows, origins), items.select_dtypes("number").iloc[rows]
    daily = demand.after_arrival / then["review_days"].to_numpy()
    record = sales.record(rows, origins)
    return stocking_of(then.assign(busiest_cover=busiest), demand, record, daily, norms, settings)


def _shrunk_ratio(short: np.ndarray, expected: np.ndarray) -> float:
    """One item that was far out adds as much to the error as to the ratio, so it sways little."""
    total = expected.sum() + TINY
    ratio = REPLAYING.optimism * short.sum() / total
    variance = (((short - expected) ** 2).sum() + (expected**2).sum() / 4) / total**2
    trust = REPLAYING.prior_error**2 / (REPLAYING.prior_error**2 + variance)
    return float(1 + trust * (ratio - 1))
