"""Write a finding as CSV tables and one page that works offline."""

import math
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from jinja2 import ChoiceLoader, PackageLoader

from planning.reports.saving import replacing
from planning.reports.templating import environment
from planning.reports.workbook import write_csv
from planning.studies.charts import images
from planning.studies.finding import Finding, is_share
from planning.text.phrases import roughly

PAGE = "index.html"
ROWS_SHOWN = 60
ROWS_OPEN = 12
"""A longer table is folded away, unless it is the first."""


class Column(NamedTuple):
    name: str
    is_number: bool
    cells: list[str]


def write_finding(finding: Finding, folder: Path) -> None:
    """Write the finding's tables as CSV, and its answer and charts as `index.html`."""
    for name, table in finding.tables.items():
        write_csv(table, folder / f"{name}.csv")
    loaders = [PackageLoader("planning.studies"), PackageLoader("planning.reports")]
    template = environment().overlay(loader=ChoiceLoader(loaders)).get_template("finding.html")
    columns = {
        name: [_column(column) for _, column in table.items()]
        for name, table in finding.tables.items()
    }
    page = template.render(
        finding=finding,
        images=images(finding),
        columns=columns,
        rows_shown=ROWS_SHOWN,
        rows_open=ROWS_OPEN,
    )
    with replacing(folder / PAGE) as draft:
        draft.write_text(page, encoding="utf-8")


def _column(values: pd.Series) -> Column:
    name, shown = str(values.name), values.head(ROWS_SHOWN)
    if not pd.api.types.is_numeric_dtype(values) or pd.api.types.is_bool_dtype(values):
        return Column(name, False, shown.astype("str").fillna("").tolist())
    share = is_share(values)
    return Column(name, True, [_number(value, share) for value in shown.astype(float)])


def _number(value: float, share: bool) -> str:
    if not math.isfinite(value):
        return "" if math.isnan(value) else str(value)
    if share:
        return f"{value:z.1%}"
    return f"{value:.2g}" if 0 < abs(value) < 0.01 else roughly(value)
