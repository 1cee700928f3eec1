"""The point forecast: take out seasons, try the candidates, choose, and watch for drift."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from planning.forecasting import selection
from planning.forecasting.cold_start import CategoryRates, borrow, fit_category_rates
from planning.forecasting.cross_validation import VALIDATION_PERIODS, CrossValidation, Hindcast
from planning.forecasting.metrics import observed_mean
from planning.forecasting.models import Options, forecast
from planning.forecasting.models.ses import fitted_weights
from planning.forecasting.monitoring import Drift, find_drift
from planning.forecasting.seasonality import Seasons, adjusted, fit_seasons, season_factors
from planning.series.panel import Panel
from planning.series.periods import periods_per_year
from planning.series.seeds import sample
from planning.settings import Settings
from planning.tables.frames import conform
from planning.tables.records import MODEL_SCORES

POOLED_ROWS = 1500
"""Enough to rank a few candidates in each class."""

FEWEST_ERRORS = 4
"""With fewer, the spread is taken to be no less than the forecast itself."""

COMBINATION, BORROWED = "combination", "category"


@dataclass(frozen=True)
class Terms:
    """Per row, the whole periods that an order must cover, and the service level to meet."""

    cover: np.ndarray
    service_level: np.ndarray


@dataclass(frozen=True)
class PointPool:
    """What forecasting learns across items. `scores` is `[class, candidate]`."""

    seasons: Seasons
    rates: CategoryRates
    scores: np.ndarray


@dataclass(frozen=True)
class PointForecast:
    """Per row of a panel: mean demand `[row, step]` and the model that really made it.

    `spread` is the root mean square of recent one-period errors. `factors[row, period]` are the
    seasons of the past periods and of the steps. `past[row, period]` is what was forecast for
    each of the latest periods, seasons aside. `weight` is the smoothing weight α that SES fits to
    the row, whichever model forecasts it. `scores` are rows for output.
    """

    mean: np.ndarray
    model: np.ndarray
    spread: np.ndarray
    factors: np.ndarray
    past: np.ndarray
    weight: np.ndarray
    scores: pd.DataFrame
    drift: Drift


def fit_pool(panel: Panel, settings: Settings, terms: Terms | None = None) -> PointPool:
    """Learn seasons, category rates and the candidates' merits from a panel of many items."""
    seasons, names = fit_seasons(panel), _candidates(settings)
    values = adjusted(panel.values, _factors(panel, seasons, 0, settings))
    rows = sample(panel.item_id, POOLED_ROWS if len(names) > 1 else 0)
    options = _options(panel, settings, terms).take(rows)
    validation = CrossValidation.over(values[rows], VALIDATION_PERIODS[panel.period], options)
    scores = _score(validation, [validation.run(name) for name in names], settings)
    scheme = settings.forecasting.selection
    pooled = selection.group_scores(scores, panel.demand_class[rows], scheme)
    return PointPool(seasons, fit_category_rates(panel, values), pooled)


def forecast_panel(
    panel: Panel, pool: PointPool, horizon: int, settings: Settings, terms: Terms | None = None
) -> PointForecast:
    """Forecast `horizon` periods for every row. Without `terms`, each covers one period."""
    names, scheme = _candidates(settings), settings.forecasting.selection
    factors = _factors(panel, pool.seasons, horizon, settings)
    values, options = adjusted(panel.values, factors), _options(panel, settings, terms)
    validation = CrossValidation.over(values, VALIDATION_PERIODS[panel.period], options)
    hindcasts = [validation.run(name) for name in names]
    scores = _score(validation, hindcasts, settings)
    standing = selection.standings(scores, pool.scores, panel.demand_class, scheme)
    weights = selection.weigh(standing, selection.suitable_candidates(values, names), scheme)
    mean, model = _mix(names, weights, values, horizon, options)
    hindcast = Hindcast.mixed(hindcasts, weights)

    listed = dict(
        zip(names, (scores.figures() if scheme == "combine" else standing).T, strict=True)
    )
    if scheme == "combine" and len(names) > 1:
        every = scores.beside(_score(validation, [hindcast], settings))
        listed = dict(zip((*names, COMBINATION), every.figures().T, strict=True))
    winner = np.where(model == COMBINATION, COMBINATION, np.array(names)[weights.argmax(axis=1)])
    drift = Drift.none(len(panel))
    if settings.forecasting.drift != "off":
        year = periods_per_year(panel.period)
        drift = find_drift(values, validation.actual, hindcast.next_period, year)
    if settings.forecasting.drift == "correct" and settings.purchasing.model == "auto":
        mean = drift.corrected(mean)
    mean, borrowed = borrow(panel, mean, pool.rates)
    return PointForecast(
        mean=mean * factors[:, values.shape[1] :],
        model=np.where(borrowed, BORROWED, model),
        spread=_spread(validation.actual - hindcast.next_period, mean[:, 0]),
        factors=factors,
        past=hindcast.next_period,
        weight=fitted_weights(values, options),
        scores=_score_rows(panel, listed, winner, settings),
        drift=drift,
    )


def _candidates(settings: Settings) -> tuple[str, ...]:
    named = settings.purchasing.model
    return tuple(dict.fromkeys(settings.forecasting.candidates)) if named == "auto" else (named,)


def _options(panel: Panel, settings: Settings, terms: Terms | None) -> Options:
    if terms is None:
        terms = Terms(
            np.ones(len(panel), int), np.full(len(panel), settings.purchasing.service_level)
        )
    return Options.of(settings.forecasting, panel.season_length, terms.cover, terms.service_level)


def _factors(panel: Panel, seasons: Seasons, horizon: int, settings: Settings) -> np.ndarray:
    """A model asked for by name is lent seasons only while an item has under two years."""
    if not settings.forecasting.seasons:
        return np.ones((len(panel), panel.values.shape[1] + horizon))
    factors = season_factors(panel, seasons, horizon)
    if settings.purchasing.model != "auto":
        age = panel.values.shape[1] - np.isfinite(panel.values).argmax(axis=1)
        cycle = 7 if panel.period == "day" else periods_per_year(panel.period)
        factors[(age >= int(2 * cycle)) & np.isfinite(panel.values).any(axis=1)] = 1.0
    return factors


def _score(
    validation: CrossValidation, hindcasts: list[Hindcast], settings: Settings
) -> selection.Scores:
    chosen, lost = settings.forecasting, settings.purchasing.shortage == "lost"
    per_quarter = chosen.selection in selection.PER_QUARTER
    year = periods_per_year(settings.purchasing.period) if per_quarter else None
    return selection.item_scores(validation, hindcasts, chosen.selection_measure, lost, year)


def _mix(
    names: tuple[str, ...], weights: np.ndarray, values: np.ndarray, horizon: int, options: Options
) -> tuple[np.ndarray, np.ndarray]:
    """The weighted forecast, and the name of what made it."""
    mean, model = np.zeros((len(values), horizon)), np.full(len(values), COMBINATION, dtype=object)
    for name, weight in zip(names, weights.T, strict=True):
        rows = np.flatnonzero(weight)
        made = forecast(name, values[rows], horizon, options.take(rows))
        mean[rows] += weight[rows, None] * made.mean
        alone = np.count_nonzero(weights[rows], axis=1) == 1
        model[rows[alone]] = made.model[alone]
    return mean, model


def _spread(errors: np.ndarray, level: np.ndarray) -> np.ndarray:
    spread = np.sqrt(observed_mean(np.square(errors)))
    return np.where(np.isfinite(errors).sum(axis=1) < FEWEST_ERRORS, np.fmax(spread, level), spread)


def _score_rows(
    panel: Panel, scores: dict[str, np.ndarray], winner: np.ndarray, settings: Settings
) -> pd.DataFrame:
    table, names = np.column_stack(list(scores.values())), np.array(list(scores))
    row, column = np.nonzero(~np.isnan(table))
    chosen = settings.forecasting
    measure = selection.MEASURE_NAMES[chosen.selection_measure]
    ranked = chosen.selection == "smrs"
    columns = {
        "subject_id": pd.array(panel.item_id, dtype="str").take(row),
        "location_id": pd.array(panel.location_id, dtype="str").take(row),
        "candidate": pd.array(names, dtype="str").take(column),
        "measure": f"mean_rank_by_{measure.removeprefix('rank_by_')}" if ranked else measure,
        "score": table[row, column],
        "chosen": (winner[:, None] == names)[row, column],
    }
    return conform(MODEL_SCORES, pd.DataFrame(columns))
