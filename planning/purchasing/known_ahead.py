"""The base forecast, with what is known ahead: closures, promotions, overrides and bookings.

Each falls on its own days, so the rows that have any are worked on day by day, in that order.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from planning.distributions.cover import Cover, row_mean, running_total, sum_ahead
from planning.distributions.events import Events
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.forecasting.bookings import CONSUMPTION, Lines, consume
from planning.forecasting.probabilistic.interface import Forecast
from planning.forecasting.promotions.baseline import Promoted
from planning.forecasting.promotions.planned import with_promotions
from planning.purchasing.levels import horizons
from planning.purchasing.overrides import demand_factors
from planning.purchasing.position import KEY
from planning.purchasing.rows import total
from planning.purchasing.sales_orders import past_sales
from planning.purchasing.supply import Supply
from planning.series.closed_days import closed_trading_days
from planning.series.days import Days
from planning.series.panel import Panel
from planning.series.span import Span
from planning.tables.frames import Frames

CAUSES = ("closed_demand", "dip_demand", "promoted_demand", "overridden_demand", "unbooked_demand")
"""The columns that say by how much each cause moves the mean demand over the cover."""

NEGLIGIBLE = 1e-6


def with_known_ahead(
    forecast: Forecast,
    panel: Panel,
    supply: Supply,
    tables: Frames,
    promoted: Promoted | None,
    span: Span,
) -> tuple[Forecast, Supply]:
    """The one forecast, and `supply` with only those bookings that go beyond it.

    Its items gain the `CAUSES`, `booked_demand`, `promoted_too_soon` (before an order could come)
    and `is_lift_assumed`. What is not stocked has no forecast. `panel` is the demand as it was,
    promotions and all.
    """
    items, booked, base = supply.items, supply.booked, forecast.demand
    days = span.days_ahead(panel.as_of, panel.period, base.mean.shape[1])
    ends = days.edges[horizons(supply, panel)]
    lasting, dated, factors = demand_factors(items, tables["overrides"], days, ends)
    is_stocked, row = items["is_stocked"].to_numpy(), booked["row"].to_numpy()
    columns = {name: np.zeros(len(items)) for name in CAUSES}
    columns["promoted_too_soon"] = np.zeros(len(items))
    columns["is_lift_assumed"] = np.full(len(items), bool(promoted and promoted.pool.is_assumed))

    closed = closed_trading_days(tables["closures"], panel.location_id, days)
    past = past_sales(tables, items[KEY], panel.as_of)
    is_usual = np.bincount(past.row, minlength=len(items)) > CONSUMPTION.lines[0]
    own = np.union1d(row, np.flatnonzero(is_usual))
    affected = [np.flatnonzero(closed.any(axis=1)), dated, own, promoted.rows if promoted else own]
    rows, demand = np.unique(np.concatenate(affected)), base.scaled(lasting * is_stocked)
    if len(rows):
        daily = _Daily.of(base.take(rows), days)
        daily.close(closed[rows])
        if promoted:
            daily.promote(np.searchsorted(rows, promoted.rows), promoted, ~closed[promoted.rows])
        daily.scale((lasting * is_stocked)[rows])
        daily.override(np.searchsorted(rows, dated), factors)
        if len(own):
            past, lines = past.of_rows(own), _open_lines(booked).of_rows(own)
            beyond = daily.book(np.searchsorted(rows, own), panel.take(own), past, lines)
            booked = booked.assign(quantity=beyond)[beyond > NEGLIGIBLE]
        demand = daily.into(demand, rows)
        for name, change in daily.causes.items():
            columns[name][rows] = change
        columns["promoted_too_soon"][rows] = daily.promoted_in_lead_time()
    columns["overridden_demand"] += (lasting - 1) * is_stocked * base.expected
    columns["booked_demand"] = _booked_in_cover(supply, booked)
    items = pd.concat([items, pd.DataFrame(columns)], axis=1)
    return replace(forecast, demand=demand), replace(supply, items=items, booked=booked)


def _booked_in_cover(supply: Supply, beyond: pd.DataFrame) -> np.ndarray:
    """`[row]` the lines due within the cover, and what is bought now for those just after it."""
    lines, cover_days = supply.booked, supply.items["cover_days"].to_numpy()
    row, later = lines["row"].to_numpy(), beyond["quantity"] * beyond["is_due"]
    within = lines["due_in"] < cover_days[row]
    quantity = lines["quantity"].where(within, later.reindex(lines.index, fill_value=0.0))
    return total(quantity, row, len(cover_days))


def _open_lines(booked: pd.DataFrame) -> Lines:
    row, unknown = booked["row"].to_numpy(), np.full(len(booked), np.nan)
    return Lines(row, unknown, booked["due_in"].to_numpy(), unknown, booked["quantity"].to_numpy())


@dataclass
class _Daily:
    """The forecast of some rows while it is worked on. Each step takes the `rows` among them.

    `mean`, `promoted` and `booked` are `[row, day]`, and `ends[row, k]` the covers in days.
    """

    base: LeadTimeDemand
    days: Days
    ends: np.ndarray
    mean: np.ndarray
    quantiles: np.ndarray
    promoted: np.ndarray
    booked: np.ndarray
    lift_error: np.ndarray
    causes: dict[str, np.ndarray]

    @classmethod
    def of(cls, base: LeadTimeDemand, days: Days) -> Self:
        mean, ends = days.spread(base.mean), days.in_days(base.cover.lengths)
        causes = {name: np.zeros(len(mean)) for name in CAUSES}
        quantiles = base.over_cover(sum_ahead(mean, ends))
        return cls(base, days, ends, mean, quantiles, 0 * mean, 0 * mean, 0 * base.mean, causes)

    def close(self, closed: np.ndarray) -> None:
        rows = np.flatnonzero(closed.any(axis=1))
        self._move(rows, self.mean[rows] * ~closed[rows], "closed_demand")
        self.quantiles[rows] = self.base.take(rows).over_cover(self._totals(rows))

    def promote(self, rows: np.ndarray, promoted: Promoted, is_open: np.ndarray) -> None:
        planned = with_promotions(self.base.take(rows), promoted, self.days, is_open)
        self._move(rows, planned.base, "dip_demand")
        self._move(rows, planned.base + planned.added, "promoted_demand")
        self.quantiles[rows], self.promoted[rows] = planned.quantiles, planned.added
        self.lift_error[rows] = planned.lift_error

    def scale(self, factor: np.ndarray) -> None:
        self.base = self.base.scaled(factor)
        for amounts in (self.mean, self.quantiles, self.promoted, self.lift_error):
            amounts *= factor[:, None]
        self.causes = {name: change * factor for name, change in self.causes.items()}

    def override(self, rows: np.ndarray, factors: np.ndarray) -> None:
        """The whole distribution goes up and down with its mean, as under a lasting factor."""
        before = row_mean(self._totals(rows)) + NEGLIGIBLE
        self._move(rows, self.mean[rows] * factors, "overridden_demand")
        self.quantiles[rows] *= 1 + (self.causes["overridden_demand"][rows] / before)[:, None]
        promoted = self.days.summed(self.promoted[rows]) + NEGLIGIBLE
        self.promoted[rows] *= factors
        self.lift_error[rows] *= self.days.summed(self.promoted[rows]) / promoted
        self.causes["promoted_demand"][rows] = row_mean(self._totals(rows, self.promoted[rows]))

    def book(self, rows: np.ndarray, panel: Panel, past: Lines, lines: Lines) -> np.ndarray:
        """Returns what each of the open `lines` has beyond the forecast."""
        made, cover = consume(self.mean[rows], panel, past, lines), self.base.cover.take(rows)
        leads = self.ends[rows] - (self.ends[rows] - self.days.in_days(cover.leads))[:, :1]
        by_day = replace(
            self.base.take(rows),
            mean=self.mean[rows],
            quantiles=self.quantiles[rows],
            cover=Cover(leads, (self.ends[rows] - leads)[:, 0]),
        )
        self._move(rows, made.unbooked + made.foreseen, "unbooked_demand")
        self.booked[rows] = made.foreseen
        unsure = self._totals(rows, made.unsure)
        sure = row_mean(self._totals(rows) - unsure)
        least = self._totals(rows, made.foreseen)[:, :1]
        self.quantiles[rows] = np.maximum(by_day.over_cover(unsure) + sure[:, None], least)
        return made.beyond

    def promoted_in_lead_time(self) -> np.ndarray:
        return row_mean(sum_ahead(self.promoted, self.days.in_days(self.base.cover.leads)))

    def into(self, demand: LeadTimeDemand, rows: np.ndarray) -> LeadTimeDemand:
        """`demand` with these `rows` replaced. A period with no event stays as it was."""
        days, usual = self.days, self.base.mean
        change = days.summed(np.abs(self.mean - days.spread(usual)))
        has_event, lengths = change > NEGLIGIBLE * usual, np.diff(days.edges)[days.period]
        by_day = np.where(has_event[:, days.period], self.mean, usual[:, days.period] / lengths)
        mean = np.where(has_event, days.summed(by_day), usual)
        evened = row_mean(sum_ahead(by_day - self.mean, self.ends))
        is_moved = sum_ahead(1.0 * has_event, self.base.cover.lengths)[:, -1:] > 0
        quantiles = np.maximum(self.quantiles + evened[:, None] * (self.quantiles > 0), 0)
        quantiles = np.where(is_moved, quantiles, self.base.quantiles)

        even = np.append(0, np.cumsum(1 / lengths))
        shares = (by_day + 1e-12) / days.summed(by_day + 1e-12)[:, days.period]
        slot = np.full(len(demand.mean), -1)
        slot[rows] = np.arange(len(rows))

        def placed(own: np.ndarray, others: np.ndarray) -> np.ndarray:
            whole = others.copy()
            whole[rows] = own
            return whole

        parts = days.summed(self.promoted), self.lift_error, days.summed(self.booked)
        promoted, error, booked = (placed(part, 0 * demand.mean) for part in parts)
        events = Events(demand.mean, promoted, error, booked, slot, running_total(shares), even)
        mean, quantiles = placed(mean, demand.mean), placed(quantiles, demand.quantiles)
        return replace(demand, mean=mean, quantiles=quantiles, events=events)

    def _totals(self, rows: np.ndarray, amounts: np.ndarray | None = None) -> np.ndarray:
        """`[row, k]` over each cover, of the mean unless other `amounts[row, day]` are given."""
        return sum_ahead(self.mean[rows] if amounts is None else amounts, self.ends[rows])

    def _move(self, rows: np.ndarray, mean: np.ndarray, cause: str) -> None:
        self.causes[cause][rows] = row_mean(self._totals(rows, mean - self.mean[rows]))
        self.mean[rows] = mean
