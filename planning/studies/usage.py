"""How best to turn deliveries into consumption (Ducharme, Agard and Trépanier, 2019)."""

from datetime import date

import numpy as np
import pandas as pd

from planning.forecasting.metrics import observed_mean
from planning.progress import Progress
from planning.series.consumption import (
    CONVERSIONS,
    conversion_errors,
    exponential,
    moving_average,
    window_errors,
)
from planning.series.seeds import sample
from planning.settings import Settings
from planning.studies.finding import Chart, Finding
from planning.tables.frames import Frames
from planning.tanks.fleet import build_fleet
from planning.tanks.telemetry import Telemetry, read_sensors

QUESTION = "How best to turn deliveries into consumption?"
MOST_SITES = 400
LEAST_DAYS, LEAST_VISITS = 90, 3
WINDOWS = np.array([*range(1, 14), *range(14, 60, 2), *range(60, 215, 7)])
"""The paper tries every window up to 214 days; the error is flat among the long ones."""
WINDOWED = (moving_average, exponential)
OUR_OWN = "between_visits"


def run(tables: Frames, as_of: date, settings: Settings, progress: Progress) -> Finding:
    fleet = build_fleet(tables, as_of)
    telemetry = read_sensors(fleet, tables, settings)
    deliveries, consumption = _between_first_and_last_visit(telemetry)
    able = np.flatnonzero(
        (np.isfinite(consumption).sum(axis=1) >= LEAST_DAYS)
        & (np.count_nonzero(telemetry.moved, axis=1) >= LEAST_VISITS)
        & (np.nansum(consumption, axis=1) > 0)
    )
    if not len(able):
        return Finding(
            QUESTION,
            f"The data cannot say: no site has a sensor that saw {LEAST_VISITS} visits, with "
            f"{LEAST_DAYS} days of usage between them.",
        )
    rows = able[sample(fleet.site_id[telemetry.site[able]], MOST_SITES)]
    usual = observed_mean(consumption[rows])[:, None]
    deliveries, consumption = deliveries[rows] / usual, consumption[rows] / usual

    errors = {
        name: window_errors(convert, deliveries, consumption, WINDOWS.tolist())
        if (convert := CONVERSIONS[name]) in WINDOWED
        else conversion_errors(convert(deliveries), consumption)[:, None]
        for name in progress(list(CONVERSIONS), "Converting")
    }
    sites = pd.DataFrame({name: error.min(axis=1) for name, error in errors.items()})
    conversions = _summary(errors, sites)
    sites.insert(0, "site_id", fleet.site_id[telemetry.site[rows]])
    sites["best_window"] = WINDOWS[errors["moving_average"].argmin(axis=1)]
    return Finding(
        QUESTION,
        _answer(conversions),
        notes=[
            f"It uses {len(rows):,} of the {len(able):,} metered sites with enough history.",
            "Each site's visits are converted to daily usage, and compared with what its sensor "
            "showed. The error is the root mean squared error over the site's mean usage.",
            "As in the paper, `error_own_window` and the shares give each site its best window in "
            "hindsight. A site with no sensor cannot have that: `error` has one window for all.",
        ],
        tables={"conversions": conversions, "windows": _by_window(errors), "sites": sites},
        charts=[
            Chart("Error of each conversion", "bar", "conversions", "conversion", "error"),
            Chart("Error by window", "line", "windows", "window", "error", "conversion"),
        ],
    )


def _between_first_and_last_visit(telemetry: Telemetry) -> tuple[np.ndarray, np.ndarray]:
    """Deliveries and consumption on the days whose usage a later delivery made good."""
    visited = telemetry.moved > 0
    so_far = visited.cumsum(axis=1)
    covered = (so_far > visited) & (so_far - visited < so_far[:, -1:])
    return np.where(covered, telemetry.moved, np.nan), np.where(covered, telemetry.usage, np.nan)


def _summary(errors: dict[str, np.ndarray], sites: pd.DataFrame) -> pd.DataFrame:
    best = sites.idxmin(axis=1)
    best_of_paper = sites.drop(columns=OUR_OWN).idxmin(axis=1)
    rows = [
        {
            "conversion": name,
            "window": WINDOWS[error.mean(axis=0).argmin()] if error.shape[1] > 1 else None,
            "error": error.mean(axis=0).min(),
            "error_own_window": sites[name].mean(),
            "share_best": (best == name).mean(),
            "share_best_of_paper": (best_of_paper == name).mean() if name != OUR_OWN else None,
        }
        for name, error in errors.items()
    ]
    return pd.DataFrame(rows).astype({"window": "Int64"}).sort_values("error", ignore_index=True)


def _by_window(errors: dict[str, np.ndarray]) -> pd.DataFrame:
    curves = {name: np.broadcast_to(e.mean(axis=0), len(WINDOWS)) for name, e in errors.items()}
    return pd.DataFrame({"window": WINDOWS, **curves}).melt(
        "window", var_name="conversion", value_name="error"
    )


def _answer(conversions: pd.DataFrame) -> str:
    best, second = conversions.iloc[0], conversions.iloc[1]
    average = conversions.set_index("conversion").loc["moving_average"]
    return (
        f"`{best['conversion']}` comes closest to the sensors, with an error of "
        f"{best['error']:.2f} days' usage against {second['error']:.2f} for "
        f"`{second['conversion']}`. Among the paper's conversions, the moving average is best at "
        f"{average['share_best_of_paper']:.0%} of the sites; its best single window is "
        f"{average['window']:.0f} days."
    )
