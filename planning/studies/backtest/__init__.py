"""What following the plans would have done, on the company's own history."""

from datetime import date

from planning.progress import Progress, silent
from planning.settings import Settings
from planning.studies.backtest.purchases import compare_purchases
from planning.studies.backtest.summary import Comparison
from planning.studies.backtest.timeline import Timeline
from planning.studies.backtest.verdict import verdict
from planning.studies.backtest.visits import compare_visits
from planning.studies.finding import Finding
from planning.tables.frames import Frames

TANK_REVIEW_DAYS = 7
"""Visits are planned again this often. Every night would cost seven times as much."""


def run(
    tables: Frames, start: date, end: date, settings: Settings, progress: Progress = silent
) -> Finding:
    """Replay `start` to `end`. `tables` are valid but not cleaned, as known the morning after."""
    halves: list[Comparison | str] = []
    if len(tables["items"]):
        timeline = Timeline.every(settings.purchasing.review_days, start, end)
        halves.append(compare_purchases(tables, timeline, settings, progress))
    if len(tables["sites"]):
        timeline = Timeline.every(TANK_REVIEW_DAYS, start, end)
        halves.append(compare_visits(tables, timeline, settings, progress))
    comparisons = [half for half in halves if isinstance(half, Comparison)]
    return verdict(comparisons, [half for half in halves if isinstance(half, str)], start, end)
