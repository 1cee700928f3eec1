"""The demand that a study works on."""

from datetime import date

import numpy as np

from planning.series.demand import Panel, build_panel, survey
from planning.settings import Settings
from planning.tables.frames import Frames


def study_panel(tables: Frames, as_of: date, settings: Settings) -> Panel:
    """The panel of the items that were read, as the nightly job would build it."""
    return build_panel(tables, as_of, settings, survey(tables, as_of))


def without_gaps(values: np.ndarray) -> np.ndarray:
    """Each row's observed periods, moved together at its end."""
    order = np.argsort(~np.isnan(values), axis=1, kind="stable")
    return np.take_along_axis(values, order, axis=1)


def items_used(used: int, able: int) -> str:
    """How a study's first note begins."""
    share = "all" if used == able else f"a sample of {used:,} of the"
    return f"It uses {share} {able:,} items with enough history"
