"""Whether metered neighbours help sites with no sensor (Ducharme, 2021, chapter 4)."""

from dataclasses import replace
from datetime import date
from itertools import product

import numpy as np
import pandas as pd

from planning.forecasting.metrics import observed_mean, score
from planning.forecasting.models import forecast
from planning.progress import Progress
from planning.series.seeds import sample, seeds
from planning.settings import Settings
from planning.studies.finding import Chart, Finding
from planning.tables.frames import Frames
from planning.tanks.fleet import Fleet, build_fleet
from planning.tanks.imputation.donors import choose_donors, eligible_donors, refills
from planning.tanks.imputation.intervals import Intervals
from planning.tanks.imputation.parameters import IMPUTATION
from planning.tanks.imputation.selection import OWN, TUNED_CLUSTERS, hold_out, tune_clusters
from planning.tanks.imputation.variants import VARIANTS, Recipients, scale
from planning.tanks.telemetry import Telemetry, read_sensors

QUESTION = "Do metered neighbours help sites with no sensor?"
MODEL = "sba"
"""The model that did best on the thesis's prototypes."""
HORIZONS = (7, 14, 28)
DAYS_AGO = (28, 112, 196, 280)
"""The mornings from which forecasts are made: one in each season."""
FOLDS, FOLD_SITES, FEWEST_FORECASTS = 3, 100, 10
SENSOR, DELIVERIES, CHOSEN = "own_sensor", "own_deliveries", "chosen"
ERRORS = [f"smae_{days}" for days in HORIZONS]


def run(tables: Frames, as_of: date, settings: Settings, progress: Progress) -> Finding:
    fleet = build_fleet(tables, as_of)
    telemetry = read_sensors(fleet, tables, settings)
    rounds = progress(list(product(DAYS_AGO, range(FOLDS))), "Hiding sensors")
    parts = [part for ago, fold in rounds for part in _validate_fold(fleet, telemetry, ago, fold)]
    if sum(len(part) for part in parts if part["source"].iat[0] == CHOSEN) < FEWEST_FORECASTS:
        return Finding(
            QUESTION,
            f"The data cannot say: it takes several sites whose sensors saw three months of usage "
            f"and three visits, and {len(telemetry):,} sites have readings.",
        )
    results = pd.concat(parts, ignore_index=True)
    sources = results.groupby("source", sort=False)[[*ERRORS, "level_error"]].mean().reset_index()
    return Finding(
        QUESTION,
        _answer(sources.set_index("source")),
        notes=[
            f"{results['site_id'].nunique():,} of the {len(telemetry):,} metered sites are tried, "
            f"on {results['days_ago'].nunique()} past mornings. A third at a time have their "
            "sensors hidden and keep only their visits; the others are donors.",
            f"`smae_7` is the mean absolute error of `{MODEL}` over the next 7 days, over the "
            "site's mean usage. `level_error` is the error in what was used since the last visit, "
            "as a share of the usual load.",
            f"`{DELIVERIES}` is the thesis's baseline, `{MODEL}` on the tickets; `{OWN}` is the "
            f"rate of the recent visits; `{CHOSEN}` is the way of borrowing that the nightly "
            "hold-out picks from the tickets alone. "
            f"`{TUNED_CLUSTERS}` has the number of clusters that does best on that hold-out.",
        ],
        tables={"sources": sources, "trials": results},
        charts=[
            Chart("Error over the next 28 days", "bar", "sources", "source", ERRORS[-1]),
            Chart("Error in this morning's level", "bar", "sources", "source", "level_error"),
        ],
    )


def _validate_fold(fleet: Fleet, telemetry: Telemetry, ago: int, fold: int) -> list[pd.DataFrame]:
    """The errors of each source of daily usage, for one fold's sites, `ago` days back."""
    past = replace(telemetry, usage=telemetry.usage[:, :-ago], moved=telemetry.moved[:, :-ago])
    rows = eligible_donors(past)
    ids = fleet.site_id[past.site]
    hide = seeds(ids[rows]).argsort().argsort() % FOLDS == fold
    hidden, eligible = rows[hide][sample(ids[rows[hide]], FOLD_SITES)], rows[~hide]
    intervals = Intervals.of(refills(past, hidden), np.arange(len(hidden)), past.usage.shape[1])
    able = intervals.count >= 2
    hidden, intervals = hidden[able], intervals[able]
    if len(eligible) < IMPUTATION.least_donors or not len(hidden):
        return []

    recipients = Recipients(intervals, choose_donors(fleet, past, eligible))
    history, actual = past.usage[hidden], telemetry.usage[hidden, -ago:]
    since_visit = np.arange(-history.shape[1], 0) >= intervals.end[:, -1:]
    usual_load = intervals.usage.sum(axis=1) / intervals.count
    parts = []
    for source, usage in _sources(recipients, history, past.moved[hidden]).items():
        ahead = forecast(MODEL, usage, max(HORIZONS)).mean
        errors = {
            name: score("smae", actual[:, :days], ahead[:, :days], history)
            for name, days in zip(ERRORS, HORIZONS, strict=True)
        }
        guessed = ahead[:, :1] if source == DELIVERIES else usage
        missed = observed_mean(np.where(since_visit, guessed - history, np.nan))
        errors["level_error"] = np.abs(missed) * since_visit.sum(axis=1) / usual_load
        keys = {"site_id": ids[hidden], "days_ago": ago, "source": source}
        parts.append(pd.DataFrame(keys | errors))
    return parts


def _sources(
    recipients: Recipients, metered: np.ndarray, moved: np.ndarray
) -> dict[str, np.ndarray]:
    """Daily usage up to the morning of the forecast, by each way of knowing it."""
    borrowed = {name: recipients.usage(variant) for name, variant in VARIANTS.items()}
    errors = hold_out(recipients.intervals, recipients.donors)
    after_first_visit = (moved > 0).cumsum(axis=1) > (moved > 0)
    return {
        DELIVERIES: np.where(after_first_visit, moved, np.nan),
        OWN: scale(np.ones(metered.shape), recipients.intervals),
        **borrowed,
        TUNED_CLUSTERS: recipients.usage(tune_clusters(recipients.intervals, recipients.donors)[1]),
        CHOSEN: borrowed[min(VARIANTS, key=lambda name: errors[name].sum())],
        SENSOR: metered,
    }


def _answer(sources: pd.DataFrame) -> str:
    """Borrowing is judged against the better of the two ways to do without it."""
    ratios = sources / sources.loc[[DELIVERIES, OWN]].min()
    usage, level = ratios.loc[CHOSEN, [ERRORS[-1], "level_error"]]
    verdict = "Yes" if max(usage, level) < 1 else "No" if min(usage, level) >= 1 else "In part"
    return (
        f"{verdict}. Against a site's own visits, borrowing changes the error in the next 28 days' "
        f"usage by {usage - 1:+.0%}, and in this morning's level by {level - 1:+.0%}. A sensor of "
        f"its own changes the first by {ratios.loc[SENSOR, ERRORS[-1]] - 1:+.0%}. The nightly plan "
        "tests borrowing for itself, so there is nothing to set."
    )
