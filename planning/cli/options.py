"""The flags that commands share."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from planning.settings import Settings


def _date_option(flag: str, text: str) -> Any:
    def parse(value: str) -> date:
        try:
            return date.fromisoformat(value)
        except ValueError:
            raise typer.BadParameter(f"{value!r} is not a date such as 2026-03-02.") from None

    return typer.Option(flag, parser=parse, metavar="DATE", help=text)


Config = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Settings file. Default: ./planning.toml.")
]
Source = Annotated[
    str | None, typer.Option(metavar="URL_OR_FOLDER", help="Where the input tables are.")
]
WarehouseUrl = Annotated[str | None, typer.Option(metavar="URL", help="Where plans are published.")]
AsOf = Annotated[date | None, _date_option("--as-of", "The morning in question. Default: today.")]
Published = Annotated[date, _date_option("--as-of", "The date whose plan is withdrawn.")]
First = Annotated[date, _date_option("--from", "The first date.")]
Last = Annotated[date, _date_option("--to", "The last date, included.")]
Shards = Annotated[
    int | None, typer.Option(metavar="N", help="Cut the items into this many parts.")
]
Force = Annotated[
    bool, typer.Option("--force", help="Publish even if a guard says stop, or the date is to come.")
]
OutFolder = Annotated[Path, typer.Option(metavar="DIR", file_okay=False, help="Where to write.")]


def settings_from(
    config: Path | None, source: str | None, warehouse: str | None, shards: int | None = None
) -> "Settings":
    from planning.settings.load import load_settings

    return load_settings(config, source=source, warehouse=warehouse, shards=shards)


def morning(as_of: date | None, settings: "Settings") -> date:
    from planning.sources.known import morning_of

    return morning_of(as_of, settings.timezone)
