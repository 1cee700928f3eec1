"""Levels that are chosen for their cost: under one target for all items, or a line fill rate.

`fit_portfolio` finds the price of a shortage at which the pooled items meet each level of the
service curve. Given that price, each row's levels follow from its own data, in any shard.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.distributions.quantiles import with_odds
from planning.forecasting.probabilistic.hindcast import PastForecasts
from planning.inventory.allocation import Margins, cheapest_allocations, shortage
from planning.inventory.frontiers import Choices, Stocking, convex_frontiers, efficient_choices
from planning.inventory.policies.interface import Levels
from planning.inventory.service_functions import ServiceFunction
from planning.purchasing.calibration import odds_multiplier, shortage_ratios
from planning.purchasing.curve import curve_parts
from planning.purchasing.position import KEY
from planning.purchasing.reasons import reasons_for_service
from planning.purchasing.rows import ABSENT, locate
from planning.purchasing.stocking import Norms, Sales, stocking_of
from planning.purchasing.valuation import StandIns, known_values
from planning.settings.purchasing import PurchasingSettings
from planning.tables.frames import Frames
from planning.text.phrases import percent

CURVE = (0.8, 0.85, 0.88, 0.9, 0.92, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99, 0.995)
"""The overall targets of the service curve, besides that of the settings."""
REPLAYED_SHORTAGES = np.array([0.25, 0.15, 0.09, 0.05, 0.025, 0.012, 0.005])
"""The shares of expected shortage at which the past is replayed."""
FEW_ROWS, NOTABLE_SAVING = 100, 0.005
"""So few rows are allocated exactly, where that saves this share of the cost."""
OUT_OF_REACH = 1.5
"""The least shortage aimed at, over the least that any stock gives: the rest costs without end."""
REGULAR_SALES, REGULAR_SERVICE = 50, 0.5
"""However dear it is, an item with so many sales in the last year gets at least this service."""


@dataclass(frozen=True)
class Portfolio:
    """What was learned across items. The arrays have a row for each of `levels`."""

    stand_ins: StandIns
    norms: Norms
    target: float
    levels: np.ndarray
    multipliers: np.ndarray
    """The price of a line, unit or review that is short."""
    reached: np.ndarray
    """The level itself, or less if it is out of reach."""
    item_id: np.ndarray
    location_id: np.ndarray
    exact: np.ndarray
    """`[level, Choices, row]` of those few rows; NaN where the multiplier does about as well."""
    odds: float = 1.0
    """What the replay makes of the odds that a row's levels serve, over what was expected."""

    def aimed_at(self, level: float) -> Self:
        """The same portfolio with another of its `levels` as the target."""
        return replace(self, target=level)

    @property
    def place(self) -> int:
        return int(np.abs(self.levels - self.target).argmin())

    def alerts(self) -> list[pd.DataFrame]:
        """Those about all items at once."""
        found = [self.stand_ins.alerts()]
        if (reached := self.reached[self.place]) < self.target - 0.001:
            message = (
                f"The overall target of {percent(self.target)} is out of reach, given the levels "
                "that buyers have set and how demand has varied. "
                f"The plan aims at {percent(reached)}."
            )
            found.append(pd.DataFrame({"kind": ["target_out_of_reach"], "message": message}))
        return found


class Allocation(NamedTuple):
    """`items` has gained the columns that explain its `levels`."""

    items: pd.DataFrame
    levels: Levels
    needed: np.ndarray | None = None
    """`[row, QUANTILE_LEVELS]` the position for each service, if a budget is to be ranked by it."""
    curve: pd.DataFrame | None = None


def fit_portfolio(
    items: pd.DataFrame,
    demand: LeadTimeDemand,
    sales: Sales,
    past: PastForecasts,
    tables: Frames,
    is_whole: bool,
    settings: PurchasingSettings,
) -> Portfolio:
    """Learn from the pooled rows. `is_whole` says that they are all that there are."""
    stand_ins, target = StandIns.fit(items, sales.panel.category), settings.service_level
    items, record = _with_roles(items, sales, stand_ins, tables, settings), sales.tonight()
    norms = Norms.fit(items, record, settings.holding_rate)
    levels = np.union1d(CURVE, [target]) if settings.service_scope == "portfolio" else np.r_[target]
    nobody, no_choices = np.empty(0, str), np.empty((len(levels), len(Choices._fields), 0))
    fitted = Portfolio(
        stand_ins, norms, target, levels, 0 * levels, levels, nobody, nobody, no_choices
    )
    if settings.service_scope == "item":
        return fitted
    stocking = stocking_of(items, demand, record, items["usual_demand"].to_numpy(), norms, settings)
    rows = np.flatnonzero(items["is_counted"] & (stocking.weight > 0))
    if not len(rows):
        return fitted
    stocking = _as_set(stocking, items).take(rows)
    margins, whole = Margins.of(convex_frontiers(stocking), stocking.weight), stocking.weight.sum()

    replayed = margins.multipliers(REPLAYED_SHORTAGES * whole)
    ratios = shortage_ratios(items, sales, past, norms, replayed, settings)
    unserved = _first_lines(items, sales) / whole * (settings.service_measure == "line_fill_rate")
    share = np.maximum(1 - levels - unserved * levels, (1 - levels) / 2)
    real = np.maximum.accumulate((REPLAYED_SHORTAGES * ratios)[::-1])
    ratio = np.interp(np.log(share), np.log(real), ratios[::-1])
    aimed = np.minimum.accumulate(share / ratio)
    least = shortage(margins.choose(np.finfo(float).max), stocking.weight * _is_free(stocking))
    given = shortage(margins.choose(0.0), stocking.weight * ~_is_free(stocking))
    allowed = np.maximum(
        aimed, np.maximum(OUT_OF_REACH * least, (1 - levels) / 10 * whole) / whole + given / whole
    )
    multipliers, place = margins.multipliers(allowed * whole), fitted.place
    expected = margins.choose(multipliers[place]).service
    fitted = replace(
        fitted,
        multipliers=multipliers,
        reached=levels - (allowed - aimed) * ratio,
        odds=odds_multiplier(expected, stocking.weight, ratio[place]),
    )
    if not is_whole or len(rows) > FEW_ROWS:
        return fitted
    exact = _exact(stocking, margins, fitted.multipliers, allowed * whole)
    item_id, location_id = (items[name].to_numpy(str)[rows] for name in KEY)
    return replace(fitted, item_id=item_id, location_id=location_id, exact=exact)


def allocate(
    items: pd.DataFrame,
    demand: LeadTimeDemand,
    sales: Sales,
    portfolio: Portfolio,
    tables: Frames,
    settings: PurchasingSettings,
) -> Allocation:
    """Each row's levels, from its own data and the `portfolio` alone."""
    items = _with_roles(items, sales, portfolio.stand_ins, tables, settings)
    daily = items["usual_demand"].to_numpy()
    free = stocking_of(items, demand, sales.tonight(), daily, portfolio.norms, settings)
    if settings.service_measure == "line_fill_rate":
        items["yearly_lines"] = free.weight.round(2)
    if settings.service_scope == "item":
        cheapest = Margins.of(convex_frontiers(free), free.weight).choose(0.0)
        return Allocation(items, _for_booked(np.array(cheapest[:2]), items))

    stocking = _as_set(free, items)
    margins = Margins.of(convex_frontiers(stocking), stocking.weight)
    few = pd.DataFrame({"item_id": portfolio.item_id, "location_id": portfolio.location_id})
    place = locate(items, few.astype("str"), KEY)
    curve = [_chosen(margins, portfolio, level, place) for level in range(len(portfolio.levels))]
    chosen, multiplier = curve[portfolio.place], portfolio.multipliers[portfolio.place]
    levels = np.array(chosen[:2])
    if len(rows := np.flatnonzero(~_is_free(stocking))):
        own = Margins.of(convex_frontiers(free.take(rows)), free.weight[rows])
        levels[:, rows] = own.choose(multiplier)[:2]

    is_planned = items["is_counted"].to_numpy() & (stocking.weight > 0)
    service = with_odds(chosen.service, portfolio.odds).round(3)
    service = np.maximum(service, stocking.floor * _is_free(stocking))
    next_step = (margins.frontiers.service[:, 1:] > chosen.service[:, None] + 1e-9).argmax(axis=1)
    is_idle = items["is_counted"] & ~is_planned & _is_free(stocking)
    items = items.assign(
        is_idle=is_idle,
        is_unprotected=is_idle & items["own_service_level"].notna() & (items["position"] <= 0),
        service_level=np.where(is_planned, np.minimum(service, 0.999), items["service_level"]),
        service_weight=stocking.weight,
        is_unstocked=is_planned & (chosen.reorder_point == 0) & _is_free(stocking),
        is_set=~_is_free(stocking),
        next_price=margins.prices[np.arange(len(items)), next_step],
        is_at_floor=(stocking.floor > 0) & (chosen.cost <= margins.frontiers.cost[:, 0]),
        is_at_top=chosen.service >= margins.frontiers.service[:, -1],
    )
    items["reason"] = reasons_for_service(
        items, is_planned, portfolio.target, settings.service_measure
    )
    is_valued = ~np.isnan(known_values(items)) | (not portfolio.stand_ins.has_costs)
    parts = curve_parts(portfolio.levels, curve, items[is_planned & is_valued], settings)
    needed = None
    if settings.budget is not None:
        needed = ServiceFunction(stocking.positions, stocking.service).quantiles()
    return Allocation(items, _for_booked(levels, items), needed, parts)


def line_positions(
    items: pd.DataFrame,
    demand: LeadTimeDemand,
    sales: Sales,
    rows: np.ndarray,
    portfolio: Portfolio,
    settings: PurchasingSettings,
) -> np.ndarray:
    """`[row, QUANTILE_LEVELS]` the position that gives each line fill rate, for `rows` alone."""
    items = items.iloc[rows].assign(valued_at=1.0, floor=0.0)
    record = sales.record(rows, np.full(len(rows), sales.panel.values.shape[1]))
    daily = items["usual_demand"].to_numpy()
    stocking = stocking_of(items, demand.take(rows), record, daily, portfolio.norms, settings)
    return ServiceFunction(stocking.positions, stocking.service).quantiles()


def _with_roles(
    items: pd.DataFrame,
    sales: Sales,
    stand_ins: StandIns,
    tables: Frames,
    settings: PurchasingSettings,
) -> pd.DataFrame:
    """With each row's value, whether it `is_counted` in the overall service, and its `floor`.

    A row's `own_floor` is its own target. It gets the overall one for itself if the plan does not
    buy it, fills customers' tanks from it, or cannot price it though it sells.
    """
    is_counted = items["is_stocked"] & items["supplier_id"].notna()
    is_counted &= ~(items["is_discontinued"] | items["is_held"])
    if "supplied_by" in items:
        is_counted &= items["supplied_by"].isna()
    is_unpriced = np.isnan(known_values(items)) & stand_ins.has_costs & (items["pace"] > 0)
    is_for_tanks = items["item_id"].isin(tables["sites"]["item_id"].dropna().unique())
    is_alone = ~is_counted | is_unpriced | is_for_tanks | (settings.service_scope == "item")
    own_floor = items["own_service_level"].fillna(settings.service_level * is_alone)
    is_regular = (items["yearly_sales"] >= REGULAR_SALES) & (own_floor == 0)
    return items.assign(
        valued_at=stand_ins.values(items, sales.panel.category),
        is_counted=is_counted,
        is_for_tanks=is_for_tanks,
        own_floor=own_floor,
        floor=own_floor.mask(is_regular, min(REGULAR_SERVICE, settings.service_level)),
    )


def _for_booked(levels: np.ndarray, items: pd.DataFrame) -> Levels:
    """What customers have booked is bought, however little stock the item is worth."""
    return Levels(*np.maximum(levels, items["foreseen_sales"].to_numpy()))


def _as_set(stocking: Stocking, items: pd.DataFrame) -> Stocking:
    """With the levels fixed where a buyer has set the reorder point."""
    low, high = items["set_reorder_point"].to_numpy(), items["set_order_up_to"].to_numpy()
    economic = np.sqrt(2 * stocking.order_cost * stocking.yearly_demand / stocking.holding_cost)
    usual = low + np.minimum(economic, stocking.longest_lot) * (low > 0)
    high = np.where(np.isnan(high), usual, np.maximum(high, low))
    return stocking._replace(fixed=np.column_stack([low, high]))


def _is_free(stocking: Stocking) -> np.ndarray:
    return np.isnan(stocking.fixed[:, 0])


def _first_lines(items: pd.DataFrame, sales: Sales) -> float:
    """The lines a year of rows that have neither sold nor any stock, at the last year's rate."""
    values = sales.panel.values[items["is_counted"].to_numpy()]
    is_unsold = ~np.logical_or.accumulate(values > 0, axis=1)
    lately = is_unsold[:, -min(round(sales.year), values.shape[1] // 2) - 1 :].sum(axis=0)
    rate = sales.year * (lately[0] - lately[-1]) / max(lately[:-1].sum(), 1)
    is_bare = is_unsold[:, -1] & (items["position"][items["is_counted"]] <= 0).to_numpy()
    return float(min(rate, 1.0) * is_bare.sum())


def _exact(
    stocking: Stocking, margins: Margins, multipliers: np.ndarray, allowed: np.ndarray
) -> np.ndarray:
    choices = efficient_choices(stocking)
    places = cheapest_allocations(choices, stocking.weight, allowed)
    exact = np.array([choices.at(place) for place in places])
    for level, multiplier in enumerate(multipliers):
        marginal = margins.choose(multiplier).cost.sum()
        if choices.at(places[level]).cost.sum() > (1 - NOTABLE_SAVING) * marginal:
            exact[level] = np.nan
    return exact


def _chosen(margins: Margins, portfolio: Portfolio, level: int, place: np.ndarray) -> Choices:
    """Each row's choice at one of the portfolio's levels. `place[row]` is among its few rows."""
    chosen, exact = np.array(margins.choose(portfolio.multipliers[level])), portfolio.exact[level]
    if not np.isnan(exact).any():
        chosen[:, place != ABSENT] = exact[:, place[place != ABSENT]]
    return Choices(*chosen)
