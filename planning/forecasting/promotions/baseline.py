"""Learn from past promotions, and take them out of the history that all else is learned from."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from planning.distributions.cover import Cover
from planning.forecasting.promotions.history import Effects, PromotedHistory
from planning.forecasting.promotions.lifts import Lifts
from planning.forecasting.promotions.networks import LiftNetworks, fit_networks
from planning.forecasting.seasonality import Seasons, fit_seasons, season_factors
from planning.series.classes import demand_classes
from planning.series.days import Days
from planning.series.outliers import without_outliers
from planning.series.panel import Panel
from planning.series.periods import periods_per_year
from planning.series.promotions import Spans, exposure_to, spans_of, with_heirs
from planning.series.seeds import sample
from planning.series.span import Span
from planning.settings import Settings
from planning.tables.frames import Frames, conform
from planning.tables.records import ALERTS

MOST_CELLS = 1_000_000
"""Lifts are learned from a sample of the promoted rows that has no more periods than this."""

ROUNDS, STEPS = 2, 3
"""Baselines and lifts are fitted in turn so often before seasons are, and as often after. Each
fit of the lifts takes so many steps."""

SIGNIFICANCE, FEWEST_DEMANDS = 2.5, 30
"""Promotions do nothing if demand rose by fewer standard errors, over at least so many demands."""

ASSUMED_BELOW = 3
"""With fewer demands on promotion than this, the lifts are still their priors."""


@dataclass(frozen=True)
class PromotionPool:
    """What is learned across items. With no `effects`, promotions were seen to have none."""

    effects: Effects | None
    seasons: Seasons | None = None
    networks: LiftNetworks | None = None
    is_assumed: bool = False

    def alerts(self) -> list[pd.DataFrame]:
        message = (
            "Demand was no higher during past promotions, so none is forecast to add any. Check "
            "their dates. For one that will, give an override a demand_factor."
        )
        alert = pd.DataFrame({"kind": ["promotions_without_lift"], "message": [message]})
        return [] if self.effects else [conform(ALERTS, alert)]


@dataclass(frozen=True)
class Promoted:
    """The `rows` of a panel that have a promotion, past or planned. `spans` count among them."""

    rows: np.ndarray
    spans: Spans
    history: PromotedHistory
    pool: PromotionPool
    since: int
    """The first day of the history."""

    def season_ahead(self, horizon: int) -> np.ndarray:
        """`[row, period]` the factors of the coming periods."""
        history = self.history
        return _season(history, self.pool.seasons, horizon)[:, history.season.shape[1] :]


def fit_promotions(
    panel: Panel, tables: Frames, cover: Cover, span: Span, settings: Settings
) -> PromotionPool:
    """Learn from the clean `promotions`. `cover` has the panel's rows."""
    if tables["promotions"].empty:
        return PromotionPool(Effects(Lifts.assumed()), is_assumed=True)
    spans = spans_of(with_heirs(tables, panel.as_of), panel.item_id, panel.location_id, panel.as_of)
    rows = np.unique(spans.row[spans.first < 0])
    rows = rows[sample(panel.item_id[rows], MOST_CELLS // panel.values.shape[1])]
    own, days = panel.take(rows), _past_days(panel, span)
    spans = spans.of_rows(rows)
    exposure = exposure_to(spans, len(rows), days, days.edges[0])
    effects = Effects(
        Lifts.assumed(
            spans.kinds[spans.kind[exposure.span]], own.category[spans.row[exposure.span]]
        )
    )
    if not len(exposure.span):
        return PromotionPool(effects, is_assumed=True)

    history = PromotedHistory.of(own, effects.lifts.design(spans, exposure, own.category), effects)
    for _ in range(ROUNDS):
        history = history.improved(STEPS)
    seasons = None
    if settings.forecasting.seasons:
        seasons = fit_seasons(_with_rows(panel, rows, history.tracks.cleaned))
        history = replace(history, season=_season(history, seasons, 0))
    for _ in range(ROUNDS):
        history = history.improved(STEPS)
    score, demands = history.significance()
    if score < SIGNIFICANCE and demands >= FEWEST_DEMANDS:
        return PromotionPool(None)
    networks = fit_networks(history, cover.take(rows))
    return PromotionPool(history.effects, seasons, networks, demands < ASSUMED_BELOW)


def without_promotions(
    panel: Panel, tables: Frames, pool: PromotionPool, span: Span, settings: Settings
) -> tuple[Panel, Promoted | None]:
    """The panel as it would have been with no promotion, and what its promoted rows have shown.

    `build_panel` spared promoted periods its outlier rules. They are applied to what is left.
    """
    if tables["promotions"].empty:
        return panel, None
    spans = spans_of(with_heirs(tables, panel.as_of), panel.item_id, panel.location_id, panel.as_of)
    rows, days = np.unique(spans.row), _past_days(panel, span)
    own, spans = panel.take(rows), spans.of_rows(rows)
    exposure, promoted, values = (
        exposure_to(spans, len(rows), days, days.edges[0]),
        None,
        own.values,
    )
    if pool.effects and len(rows):
        design = pool.effects.lifts.design(spans, exposure, own.category)
        history = PromotedHistory.of(own, design, pool.effects).with_noise()
        history = replace(history.with_noise(), season=_season(history, pool.seasons, 0))
        promoted, values = (
            Promoted(rows, spans, history, pool, days.edges[0]),
            history.tracks.cleaned,
        )
    if settings.forecasting.cap_freaks:
        cells, values = (spans.row[exposure.span], exposure.period), values.copy()
        values[cells] = without_outliers(values, periods_per_year(panel.period))[cells]
    base = _with_rows(panel, rows, values)
    return replace(base, demand_class=demand_classes(base.values)), promoted


def _past_days(panel: Panel, span: Span) -> Days:
    return span.past_days(panel.as_of, panel.period, panel.values.shape[1])


def _with_rows(panel: Panel, rows: np.ndarray, values: np.ndarray) -> Panel:
    changed = panel.values.copy()
    changed[rows] = values
    return replace(panel, values=changed)


def _season(history: PromotedHistory, seasons: Seasons | None, horizon: int) -> np.ndarray:
    if seasons is None:
        return np.ones((len(history.panel), history.season.shape[1] + horizon))
    return season_factors(replace(history.panel, values=history.tracks.cleaned), seasons, horizon)
