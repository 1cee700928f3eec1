"""Write a finding as CSV tables and one page that works offline."""

from pathlib import Path

import pandas as pd
from jinja2 import ChoiceLoader, PackageLoader

from planning.phrases import roughly
from planning.reports.saving import replacing
from planning.reports.templating import environment
from planning.reports.workbook import write_csv
from planning.studies.charts import as_image
from planning.studies.finding import Finding

PAGE = "index.html"
ROWS_SHOWN = 60


def write_finding(finding: Finding, folder: Path) -> None:
    for name, table in finding.tables.items():
        write_csv(table, folder / f"{name}.csv")
    loaders = [PackageLoader("planning.studies"), PackageLoader("planning.reports")]
    template = environment().overlay(loader=ChoiceLoader(loaders)).get_template("finding.html")
    page = template.render(
        finding=finding,
        images=[(chart, as_image(chart, finding.tables[chart.table])) for chart in finding.charts],
        shown={name: _cells(table.head(ROWS_SHOWN)) for name, table in finding.tables.items()},
        column_classes=_column_classes,
    )
    with replacing(folder / PAGE) as draft:
        draft.write_text(page, encoding="utf-8")


def _is_number(column: pd.Series) -> bool:
    return pd.api.types.is_numeric_dtype(column) and not pd.api.types.is_bool_dtype(column)


def _column_classes(table: pd.DataFrame) -> list[str]:
    return ["number" if _is_number(column) else "" for _, column in table.items()]


def _cells(table: pd.DataFrame) -> list[list[str]]:
    columns = (
        column.map(lambda value: roughly(value) if abs(value) < float("inf") else value, "ignore")
        if _is_number(column)
        else column
        for _, column in table.items()
    )
    return [list(row) for row in zip(*(c.astype("str").fillna("") for c in columns), strict=True)]
