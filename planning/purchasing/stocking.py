"""From an item's forecast, lines and terms to the problem that its levels solve."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from planning.distributions.cover import row_mean
from planning.distributions.families import TINY
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.distributions.quantiles import standard_deviation
from planning.inventory.frontiers import Stocking
from planning.inventory.line_sizes import ComingLines, LineRecord, coming_lines, line_record
from planning.inventory.reorder_points import base_stock_levels
from planning.inventory.service_functions import ServiceFunction, service_function
from planning.purchasing.lots import LONGEST_CYCLE_YEARS
from planning.purchasing.review import FAR, FEW_UNITS
from planning.purchasing.rounding import FINEST_STEP
from planning.series.lines import DemandLines, demand_lines
from planning.series.panel import Panel
from planning.series.periods import DAYS_PER_YEAR, in_periods, periods_per_year
from planning.settings.purchasing import PurchasingSettings
from planning.tables.frames import Frames

DEAD_STOCK_SHARE = 0.3
"""A unit costs this share of its holding cost again for each year that it waits to be sold."""
MOST_YEARS = 3.0
"""A reorder point is in excess beyond the busiest cover and so many years' demand."""
EXCESS_SHARE = 0.2
"""Such an excess is charged this share of `Norms.cost`."""
WIDEST = 20.0
"""The most that a distribution is stretched: one with no spread has no shape to keep."""
QUIETEST_REVIEW = 0.25
"""However little sells just after an order arrives, it counts as this share of the usual."""


@dataclass(frozen=True)
class Sales:
    """A panel with its demand lines."""

    panel: Panel
    lines: DemandLines
    review: np.ndarray
    """`[row]` the review period, in periods."""

    @classmethod
    def of(cls, panel: Panel, tables: Frames, items: pd.DataFrame) -> Self:
        lines = demand_lines(panel, tables["demand"], tables["items"])
        return cls(panel, lines, in_periods(items["review_days"].to_numpy(), panel.period))

    @property
    def year(self) -> float:
        return periods_per_year(self.panel.period)

    def record(self, rows: np.ndarray, origins: np.ndarray) -> LineRecord:
        """What was known of the lines of `rows` when the periods `origins` began."""
        observed = np.isfinite(self.panel.values)
        return line_record(self.lines, observed, self.review, self.year, rows, origins)

    def tonight(self) -> LineRecord:
        rows, periods = self.panel.values.shape
        return self.record(np.arange(rows), np.full(rows, periods))


@dataclass(frozen=True)
class Norms:
    """What is usual in the catalogue."""

    log_variance: float
    """Of an item's lines."""
    cost: float
    """Of holding a year long what an item sold in its busiest cover."""

    @classmethod
    def fit(cls, items: pd.DataFrame, record: LineRecord, holding_rate: float) -> Self:
        held = holding_rate * (items["valued_at"] * items["busiest_cover"]).to_numpy()
        return cls(record.pooled_variance(), float(held.sum() / max((held > 0).sum(), 1)))


def stocking_of(
    items: pd.DataFrame,
    demand: LeadTimeDemand,
    record: LineRecord,
    daily: np.ndarray,
    norms: Norms,
    settings: PurchasingSettings,
) -> Stocking:
    """A row for each of `items`, `demand` and `record`. `daily[row]` is the mean demand a day."""
    review_days = items["review_days"].to_numpy()
    in_review = np.maximum(demand.after_arrival, QUIETEST_REVIEW * daily * review_days)
    coming = coming_lines(
        record, in_review, demand.dispersion, demand.cover.review, demand.whole, norms.log_variance
    )
    in_lead_time = demand.expected - demand.after_arrival
    until_arrival = _until_arrival(demand, in_lead_time, in_review, coming)
    function, step, counted = _measured(demand, until_arrival, coming, in_review, settings)

    value, yearly = items["valued_at"].to_numpy(), daily * DAYS_PER_YEAR
    busiest = np.maximum(items["busiest_cover"].to_numpy(), demand.expected)
    for_years = MOST_YEARS * np.fmax(yearly, items["pace"].to_numpy() * DAYS_PER_YEAR)
    pack = items["order_multiple"].to_numpy()
    least = np.maximum(items["min_order_qty"], items["usual_break"]).to_numpy()
    shelf_years = items["shelf_life_days"].to_numpy() / DAYS_PER_YEAR
    size = len(items)
    return Stocking(
        *function,
        drawn=(until_arrival + demand.quantiles) / 2,
        step=step,
        weight=counted * DAYS_PER_YEAR / review_days * (yearly > 0),
        yearly_demand=yearly,
        burst=coming.burst,
        burst_square=coming.burst_square,
        holding_cost=settings.holding_rate * value,
        dead_stock_cost=DEAD_STOCK_SHARE * settings.holding_rate * value,
        order_cost=items["line_cost"].to_numpy(),
        min_order=np.maximum(least, pack * (pack > FINEST_STEP)),
        longest_lot=LONGEST_CYCLE_YEARS * yearly,
        lowest=in_lead_time * (settings.service_scope == "portfolio"),
        highest=np.minimum(FAR * busiest, busiest + for_years) + FEW_UNITS,
        excess_cost=np.full(size, EXCESS_SHARE * norms.cost),
        keeps=items["keeps"].to_numpy(),
        expiry_cost=np.nan_to_num(value / shelf_years),
        floor=items["floor"].to_numpy(),
        fixed=np.full((size, 2), np.nan),
        lost_sales=np.full(size, settings.shortage == "lost"),
    )


def _until_arrival(
    demand: LeadTimeDemand, mean: np.ndarray, in_review: np.ndarray, coming: ComingLines
) -> np.ndarray:
    """`[row, QUANTILE_LEVELS]` of the demand over the lead time, whose mean is `mean[row]`.

    It is widened by that time's own spread. Where most review periods have demand, it also takes
    the part of the cover's variance that neither it nor the review period's record accounts for.
    """
    quantiles, by_lead = demand.with_mean(mean), demand.total(demand.cover.leads)
    own, whole = (standard_deviation(each) ** 2 for each in (quantiles, demand.quantiles))
    often = np.minimum(in_review / (coming.burst + TINY), 1)
    rest = whole - own - (often * coming.burst_square - (often * coming.burst) ** 2)
    added = np.maximum(row_mean((by_lead - mean[:, None]) ** 2), often * rest)
    widening = np.minimum(np.sqrt(1 + added / (own + TINY)), WIDEST) - 1
    return np.maximum(quantiles + widening[:, None] * (quantiles - mean[:, None]), 0.0)


def _measured(
    demand: LeadTimeDemand,
    until_arrival: np.ndarray,
    coming: ComingLines,
    in_review: np.ndarray,
    settings: PurchasingSettings,
) -> tuple[ServiceFunction, np.ndarray, np.ndarray]:
    """The service function, the step of its positions, and what a review period counts for."""
    unit = 1.0 * demand.whole
    if settings.service_measure == "cycle":
        return service_function(demand.quantiles, unit), unit, np.ones(len(unit))
    if settings.service_measure == "fill_rate":
        # Its levels are the very positions, and not spread over the half unit on either side.
        levels = base_stock_levels(demand) + unit[:, None] / 2
        return service_function(levels, unit), unit, in_review
    function = service_function(until_arrival, coming.step, coming.reaches, coming.chances)
    return function, coming.step, coming.lines
