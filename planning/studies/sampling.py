"""The demand that a study works on."""

from datetime import date

from planning.series.demand import Panel, build_panel, survey
from planning.settings import Settings
from planning.tables.frames import Frames


def study_panel(tables: Frames, as_of: date, settings: Settings) -> Panel:
    """The panel of the items that were read, as the nightly job would build it."""
    return build_panel(tables, as_of, settings, survey(tables, as_of))
