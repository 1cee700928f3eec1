"""The whole plan from DataFrames to DataFrames, with no source, files or warehouse."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import pandas as pd

from planning import __version__, pipeline
from planning.errors import InputError, unknown_name
from planning.settings import Settings
from planning.settings.load import parse_settings
from planning.sources.account import Account
from planning.sources.known import known_on, morning_of
from planning.sources.mapping import mapped
from planning.sources.today import typed_batches
from planning.tables import INPUTS, OUTPUTS, RUNS, Kind, Table
from planning.tables.frames import Frames, conform
from planning.tables.store import MemoryStore

IN_MEMORY_RUN = "in-memory"


def plan(
    tables: Mapping[str, pd.DataFrame],
    as_of: date | str | None = None,
    settings: Mapping[str, Any] | None = None,
) -> dict[str, pd.DataFrame]:
    """Validate, clean and plan as `planning run` does, and return every output table by name.

    `tables` maps input table names to DataFrames, which are left as they are. `as_of` is the
    morning to plan, by default today's. `settings` is nested like `planning.toml`; no file or
    variable is read. Refused input raises `InputError`.
    """
    started_at = pd.Timestamp.now("UTC")
    chosen = parse_settings(settings)
    pipeline.check_names(chosen)
    day = morning_of(as_of, chosen.timezone)

    store = MemoryStore()
    known = known_on(_typed(tables, day, chosen), day, chosen.timezone, chosen.input.include_today)
    store.write("input", known)
    store.note("input/rows", {name: len(frame) for name, frame in known.items()})
    run = pipeline.Run(store, day, chosen.model_copy(update={"shards": 1}))
    run.through(pipeline.STAGES)

    outputs = {name: _stamped(table, run.output(name), day) for name, table in OUTPUTS.items()}
    return {RUNS.name: _stamped(RUNS, _run_record(started_at, chosen), day), **outputs}


def _typed(tables: Mapping[str, pd.DataFrame], as_of: date, settings: Settings) -> Frames:
    frames = {}
    for name, frame in tables.items():
        if name not in INPUTS:
            raise InputError(unknown_name("table", str(name), INPUTS))
        if isinstance(frame, pd.DataFrame):
            table = INPUTS[name]
            named = mapped(table, frame, settings)
            (frames[name],) = typed_batches(table, [named], as_of, settings, Account())
        elif frame is not None:
            raise InputError(f"Table {name} is a {type(frame).__name__}, not a DataFrame.")
    return frames


def _run_record(started_at: pd.Timestamp, settings: Settings) -> pd.DataFrame:
    run = {
        "status": "published",
        "started_at": started_at,
        "finished_at": pd.Timestamp.now("UTC"),
        "version": __version__,
        "settings": settings.as_json(),
    }
    return conform(RUNS, pd.DataFrame([run]))


def _stamped(table: Table, frame: pd.DataFrame, as_of: date) -> pd.DataFrame:
    """The rows as the warehouse would give them: in key order, stamped, with dates as dates."""
    frame = frame.sort_values(list(table.key), ignore_index=True)
    for column in table.columns:
        if column.kind is Kind.DATE:
            days = frame[column.name].to_numpy().astype("datetime64[D]")
            frame[column.name] = pd.Series(days.astype(object), dtype=object)
    frame.insert(0, "as_of", pd.Series(as_of, frame.index, dtype=object))
    frame.insert(1, "run_id", IN_MEMORY_RUN)
    return frame
