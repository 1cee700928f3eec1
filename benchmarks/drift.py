"""The drift monitor's false alarms and delay, on synthetic weekly demand whose level shifts.

    python -m benchmarks.drift

The nightly forecast is run in each of the weeks after the shift, as the job would run it.
"""

from datetime import date

import numpy as np
import pandas as pd

from planning.forecasting.point import fit_pool, forecast_panel
from planning.series.classes import demand_classes
from planning.series.panel import Panel
from planning.settings.load import parse_settings

ITEMS, BEFORE, AFTER = 500, 104, 26
SHIFTS = (1.0, 0.5, 1.5, 3.0, 0.0)
# The chance of a demand in a week, its mean size, and the shape of the gamma that varies the mean.
PATTERNS = {
    "smooth": (1.0, 20, 50),
    "erratic": (1.0, 20, 1.5),
    "intermittent": (0.3, 5, 50),
    "lumpy": (0.3, 20, 1),
}


def shifted(pattern: str, shift: float) -> np.ndarray:
    """`[item, week]`. Sizes shift where demand comes every week, and its chance elsewhere."""
    chance, size, shape = PATTERNS[pattern]
    random, cells = np.random.default_rng(0), (ITEMS, BEFORE + AFTER)
    level = np.where(np.arange(BEFORE + AFTER) < BEFORE, 1.0, shift)
    chance, size = (chance, size * level) if chance == 1 else (chance * level, size)
    sizes = random.poisson(size * random.gamma(shape, 1 / shape, cells))
    return (sizes * (random.random(cells) < chance)).astype(float)


def night(values: np.ndarray, drift: str) -> tuple[np.ndarray, np.ndarray]:
    """Per item: whether it has an alert, and next week's forecast."""
    ids, blank = np.arange(ITEMS).astype(str).astype(object), np.full(ITEMS, "", object)
    whole, classes = np.ones(ITEMS, bool), demand_classes(values)
    panel = Panel(
        date(2026, 3, 2), "week", ids, blank, blank, values, whole, classes, pd.DataFrame()
    )
    settings = parse_settings({"forecasting": {"drift": drift, "seasons": False}})
    made = forecast_panel(panel, fit_pool(panel, settings), 1, settings)
    return (made.drift.direction != 0) & ~made.drift.is_doubtful, made.mean[:, 0]


def measured(pattern: str, shift: float) -> str:
    values = shifted(pattern, shift)
    pasts = [values[:, : BEFORE + week] for week in range(1, AFTER + 1)]
    alerted, corrected = np.stack([night(past, "correct") for past in pasts], axis=-1)
    left_alone = np.stack([night(past, "off")[1] for past in pasts], axis=-1)
    rate = PATTERNS[pattern][0] * PATTERNS[pattern][1] * shift
    error = np.sqrt(np.mean((corrected - rate) ** 2) / np.mean((left_alone - rate) ** 2))
    caught = alerted.any(axis=1)
    delay = f"{np.median(alerted[caught].argmax(axis=1) + 1):.0f}" if caught.mean() > 0.1 else ""
    return (
        f"| {pattern} | {'none' if shift == 1 else f'× {shift:g}'} | {alerted.mean():.1%} "
        f"| {caught.mean():.0%} | {delay} | {error:.2f} |"
    )


def main() -> None:
    print(
        f"| Demand | Shift | Weeks with an alert | Items alerted in {AFTER} weeks "
        "| Their median delay, weeks | Error in the rate, corrected over not |"
    )
    print("|---|---|--:|--:|--:|--:|")
    for pattern in PATTERNS:
        for shift in SHIFTS:
            print(measured(pattern, shift))


if __name__ == "__main__":
    main()
