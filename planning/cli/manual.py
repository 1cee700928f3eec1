"""Text that follows from the declarations: the data dictionary, and the settings' reference.

`python -m planning.cli.manual docs` writes the two pages.
"""

import json
import sys
import textwrap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from planning.settings import Settings
from planning.tables import INPUTS, OUTPUTS, RUNS, STAMP, Column, Table
from planning.tables.backtests import BACKTESTS

_GENERATED = "<!-- Written by `make docs` from the declarations in planning/{}. -->\n"

_TABLES_INTRODUCTION = """\
# Tables

## Input

Purchasing needs `items`, `item_suppliers`, `demand` and `stock`; tanks need `sites`. Either half
runs alone, and any other table may be missing or empty. **Bold** columns are required; any other
may be absent or null. Ids are text: `007` is not `7`.

A plan for the morning `as_of` sees only facts dated before that day in the business time zone,
and only rows whose `recorded_at`, if they have one, is before it too. The setting
`input.include_today` adds that day itself. A `stock` with no dates is taken as it stands.
"""

_SETTINGS_INTRODUCTION = """\
# Settings

Flags beat `PLANNING_*` variables, which beat the file. The file is `--config`, else
`PLANNING_CONFIG`, else `./planning.toml`; its relative paths start from its own folder. In a
variable, two underscores part a section from its key (`PLANNING_TANKS__SERVICE_LEVEL=0.99`), and
a table is given as JSON. `planning.plan` takes the same settings as a nested dictionary, and reads
neither file nor variables. A misspelt key is refused, with a suggestion.
"""


def pages() -> dict[str, str]:
    """The generated pages, by file name."""
    tables = [_GENERATED.format("tables"), _TABLES_INTRODUCTION, *map(_table, INPUTS.values())]
    tables += ["## Output\n\nEvery published row starts with these two columns.\n", _columns(STAMP)]
    tables += map(_table, (RUNS, *OUTPUTS.values(), BACKTESTS))
    settings = [_GENERATED.format("settings"), _SETTINGS_INTRODUCTION]
    for name, section in _sections():
        rows = [f"| `{key}` | {_default(f)} | {_meaning(f)} |" for key, f in _fields(section)]
        heading = f"## `[{name}]`" if name else "## Top level"
        table = ["| Setting | Default | Meaning |", "|---|---|---|", *rows]
        settings.append("\n".join([heading, "", _summary(section), "", *table, ""]))
    return {"tables.md": "\n".join(tables), "settings.md": "\n".join(settings)}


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


def _table(table: Table) -> str:
    return f"### `{table.name}`\n\nOne row per {table.grain}.\n\n{_columns(table.columns)}"


def _columns(columns: tuple[Column, ...]) -> str:
    lines = ["| Column | Type | Unit | Meaning |", "|---|---|---|---|"]
    for column in columns:
        name = f"**`{column.name}`**" if column.required else f"`{column.name}`"
        meaning = _with_choices(column.meaning, column.choices)
        lines.append(f"| {name} | {column.kind} | {column.unit} | {meaning} |")
    return "\n".join([*lines, ""])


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
    return "" if field.default is None else f"`{json.dumps(field.default)}`"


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
