"""Text that follows from the declarations: the data dictionary, and the settings' reference.

`python -m planning.cli.manual docs` writes the two pages.
"""

import json
import sys
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from planning.settings import Settings
from planning.tables import INPUTS, OUTPUTS, RUNS, STAMP, Column, Kind, Table, details
from planning.tables.backtests import BACKTESTS

_GENERATED = "<!-- Written by `make docs` from the declarations in planning/{}. -->\n"

_TABLES_INTRODUCTION = """\
# Tables

A column is text unless its type or unit is given. One with a unit is a number, and `whole` marks an
integer. Ids are text: `007` is not `7`. These columns mean the same in every table that lists them
with no meaning of its own:
"""

_INPUT_INTRODUCTION = """\
## Input

Purchasing needs `items`, `item_suppliers`, `demand` and `stock`; tanks need `sites`. Either half
runs alone, and any other table may be missing or empty. **Bold** columns are required.

A plan for the morning `as_of` sees only rows dated, and recorded, before that day in the business
time zone. `input.include_today` adds that day itself. A `stock` with no dates is today's.
"""

_OUTPUT_INTRODUCTION = """\
## Output

Every row starts with `as_of` and `run_id`. The view `current_NAME` has the latest plan alone.
"""

_DETAILS_INTRODUCTION = """\
### Details

These keep columns of the input beside each plan, for the views and the reports.
"""

_FEWEST_USES = 3
"""A column that so many tables declare alike is described once, at the top of the page."""

_SETTINGS_INTRODUCTION = """\
# Settings

Flags beat `PLANNING_*` variables, which beat the file. The file is `--config`, else
`PLANNING_CONFIG`, else `./planning.toml`; its relative paths start from its own folder. In a
variable, two underscores part a section from its key (`PLANNING_TANKS__SERVICE_LEVEL=0.99`), and
a table is given as JSON. `planning.plan` takes the same settings as a nested dictionary, and reads
neither file nor variables. A misspelt key is refused. Each setting is shown with its default.
"""


def pages() -> dict[str, str]:
    """The generated pages, by file name."""
    return {"tables.md": _tables_page(), "settings.md": _settings_page()}


def settings_template(chosen: Mapping[str, str]) -> str:
    """A settings file with the `chosen` values set, by dotted name, and the rest commented out."""
    lines = ["# Settings for `planning`. A line that is commented out shows the default.", ""]
    for name, section in _sections():
        lines += ["", f"[{name}]  # {_summary(section)}", ""] if name else []
        for key, field in _fields(section):
            lines += textwrap.wrap(_meaning(field), 98, initial_indent="# ", subsequent_indent="# ")
            if (path := f"{name}.{key}".lstrip(".")) in chosen:
                lines += [f"{key} = {json.dumps(chosen[path])}", ""]
            else:
                value = "(none)" if field.default is None else json.dumps(field.default)
                lines += [f"# {key} = {value}", ""]
    return "\n".join(lines)


def _tables_page() -> str:
    outputs = [t for t in (RUNS, *OUTPUTS.values(), BACKTESTS) if t not in details.TABLES]
    shared = _shared_columns([*INPUTS.values(), *outputs])
    copies = [
        f"- `{table.name}`: {', '.join(f'`{name}`' for name in table.names)}"
        for table in details.TABLES
    ]
    parts = [
        _GENERATED.format("tables"),
        _TABLES_INTRODUCTION,
        _lines(_column(column) for column in (*STAMP, *shared)),
        _INPUT_INTRODUCTION,
        *(_table(table, shared) for table in INPUTS.values()),
        _OUTPUT_INTRODUCTION,
        *(_table(table, shared) for table in outputs),
        _DETAILS_INTRODUCTION,
        _lines(copies),
    ]
    return "\n".join(parts)


def _shared_columns(tables: list[Table]) -> list[Column]:
    """The commonest declaration of each name that many tables declare alike."""
    uses = Counter(_optional(column) for table in tables for column in table.columns)
    shared: dict[str, Column] = {}
    for column, count in uses.most_common():
        if count >= _FEWEST_USES:
            shared.setdefault(column.name, column)
    return list(shared.values())


def _optional(column: Column) -> Column:
    return replace(column, required=False)


def _table(table: Table, shared: list[Column]) -> str:
    names = ", ".join(_name(column) for column in table.columns if _optional(column) in shared)
    own = [_column(column) for column in table.columns if _optional(column) not in shared]
    grain = f"One row per {table.grain}{f', with {names} and:' if names else '.'}"
    return _lines([f"### `{table.name}`", grain, *own])


def _name(column: Column) -> str:
    return f"**`{column.name}`**" if column.required else f"`{column.name}`"


def _column(column: Column) -> str:
    kind = {Kind.TEXT: "", Kind.NUMBER: column.unit, Kind.INTEGER: f"whole, {column.unit}"}
    note = kind.get(column.kind, column.kind)
    meaning = _with_choices(column.meaning, column.choices)
    return f"- {_name(column)}{f' ({note})' if note else ''}: {meaning}"


def _settings_page() -> str:
    parts = [_GENERATED.format("settings"), _SETTINGS_INTRODUCTION]
    for name, section in _sections():
        heading = f"## `[{name}]`" if name else "## Top level"
        rows = [f"- `{key}{_default(field)}`: {_meaning(field)}" for key, field in _fields(section)]
        parts.append(_lines([heading, _summary(section), *rows]))
    return "\n".join(parts)


def _lines(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


def _sections() -> Iterator[tuple[str, type[BaseModel]]]:
    yield "", Settings
    for name, field in Settings.model_fields.items():
        if isinstance(field.default, BaseModel):
            yield name, type(field.default)


def _fields(section: type[BaseModel]) -> list[tuple[str, FieldInfo]]:
    fields = section.model_fields.items()
    return [(key, field) for key, field in fields if not isinstance(field.default, BaseModel)]


def _summary(section: type[BaseModel]) -> str:
    return " ".join(str(section.__doc__).split())


def _default(field: FieldInfo) -> str:
    return "" if field.default is None else f" = {json.dumps(field.default)}"


def _meaning(field: FieldInfo) -> str:
    options = (field.annotation, *get_args(field.annotation))
    choices = next((get_args(each) for each in options if get_origin(each) is Literal), ())
    return _with_choices(" ".join(str(field.description).split()), choices)


def _with_choices(meaning: str, choices: tuple[str, ...]) -> str:
    if all(f"`{choice}`" in meaning for choice in choices):
        return meaning
    return f"{meaning} One of {', '.join(f'`{choice}`' for choice in choices)}."


if __name__ == "__main__":
    for file_name, page in pages().items():
        Path(sys.argv[1], file_name).write_text(page, encoding="utf-8")
