"""What a study is given, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

import pandas as pd

from planning.progress import Progress
from planning.settings import Settings
from planning.tables.frames import Frames


@dataclass(frozen=True)
class Chart:
    """A chart of two columns of one of the finding's tables, with a series per value of `by`."""

    title: str
    kind: Literal["line", "bar", "scatter"]
    table: str
    x: str
    y: str
    by: str | None = None


@dataclass(frozen=True)
class Finding:
    """A plain answer and the evidence for it. With no tables, the data could not answer.

    `setting` is the line of settings to change, if there is one. `notes` give the design, and
    say what was sampled or left out. Each table is written as `<name>.csv`.
    """

    question: str
    answer: str
    setting: str | None = None
    notes: list[str] = field(default_factory=list)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    charts: list[Chart] = field(default_factory=list)


Study = Callable[[Frames, date, Settings, Progress], Finding]
"""Answers one question from the clean tables as known on one morning."""
