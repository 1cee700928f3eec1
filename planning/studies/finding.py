"""What a study is given, and what it returns."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

import pandas as pd

from planning.progress import Progress
from planning.settings import Settings
from planning.tables.frames import Frames

_SHARES = re.compile(r"(.*_)?(service|fill_rate|target|promised|share|load)|(saving|share)(_.*)?")


def is_share(column: pd.Series) -> bool:
    """Whether pages show the column as percentages: it is named like a share, and is at most 1."""
    return bool(_SHARES.fullmatch(str(column.name))) and not (column > 1 + 1e-9).any()


@dataclass(frozen=True)
class Chart:
    """A chart of two columns of one of the finding's tables, with a series per value of `by`.

    For `bar` and `dot`, `x` holds names. They draw `<y>_low` to `<y>_high` if the table has them.
    """

    title: str
    kind: Literal["line", "bar", "dot", "scatter"]
    table: str
    x: str
    y: str
    by: str | None = None


@dataclass(frozen=True)
class Finding:
    """A plain answer and the evidence for it. With no tables, the data could not answer.

    `setting` is the line of settings to change, if there is one. `notes` give the design, and
    say what was sampled or left out. Each table is written as `<name>.csv`. In the texts, a blank
    line parts paragraphs and backticks mark code.
    """

    question: str
    answer: str
    setting: str | None = None
    notes: list[str] = field(default_factory=list)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    charts: list[Chart] = field(default_factory=list)


Study = Callable[[Frames, date, Settings, Progress], Finding]
"""Answers one question from the clean tables as known on one morning."""
