"""The whole plan in memory: the stages in order. `planning.job` runs the same ones in shards."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from planning import __version__
from planning.errors import InputError, SettingsError, unknown_name
from planning.forecasting.models import MODELS, find_model
from planning.purchasing import stage as purchasing
from planning.purchasing.policies import POLICIES
from planning.quality.cleaning import clean_common_tables, clean_item_tables
from planning.quality.items import families
from planning.quality.log import IssueLog
from planning.quality.rows import among
from planning.quality.validation import validate
from planning.series.seeds import seeds
from planning.settings import Settings
from planning.settings.load import parse_settings
from planning.sources.known import known_on, morning_of
from planning.sources.mapping import mapped
from planning.sources.typed import typed
from planning.tables import INPUTS, OUTPUTS, RUNS, Kind, Table
from planning.tables.details import details
from planning.tables.frames import Frames, conform, stack
from planning.tables.inputs import CLEAN_ITEM_TABLES
from planning.tanks.methods import METHODS
from planning.tanks.stage import plan_visits

POOL_ITEMS = 20_000
"""More items than this teach the pooled models nothing new, and cost time and memory."""
POOL_ITEMS_PER_CATEGORY = 30
"""This many of each category go into the pool first, so that small ones have seasons too."""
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
    check_names(chosen)
    day = morning_of(as_of, chosen.timezone)

    log = IssueLog()
    known = known_on(_typed(tables, chosen), day, chosen.timezone)
    valid = validate(known, day, chosen, log)
    result = decide(clean(valid, day, chosen, log), day, chosen)

    result["data_issues"] = stack(OUTPUTS["data_issues"], [log.frame(), result["data_issues"]])
    outputs = {name: _stamped(OUTPUTS[name], frame, day) for name, frame in result.items()}
    return {RUNS.name: _stamped(RUNS, _run_record(started_at, chosen), day), **outputs}


def clean(valid: Frames, as_of: date, settings: Settings, log: IssueLog) -> Frames:
    """The clean tables, from the valid ones that were known on `as_of`."""
    return clean_item_tables(valid, log) | clean_common_tables(valid, as_of, settings, log)


def decide(tables: Frames, as_of: date, settings: Settings) -> Frames:
    """The output tables, from the clean input tables."""
    visits = plan_visits(tables, as_of, settings)
    parts = [visits, details(tables)]
    if len(items := tables["items"]):
        ids = pool_sample(items)
        pool = purchasing.pool(of_items(tables, ids), as_of, settings, len(ids) / len(items))
        decided = purchasing.decide(tables, visits["deliveries"], pool, as_of, settings)
        settled = purchasing.settle(decided["lines"], tables["suppliers"], as_of, settings)
        parts += [purchasing.pool_records(pool), decided, settled]
    return {
        name: stack(table, (part[name] for part in parts if name in part))
        for name, table in OUTPUTS.items()
    }


def check_names(settings: Settings) -> None:
    """Refuse an unknown model, policy or method before any work is done."""
    named: Iterable[tuple[str, str, Iterable[str]]] = (
        ("purchasing.model", settings.purchasing.model, MODELS),
        ("purchasing.policy", settings.purchasing.policy, POLICIES),
        ("tanks.method", settings.tanks.method, METHODS),
    )
    for setting, name, registry in named:
        if name not in (known := {"auto", *registry}):
            raise SettingsError(unknown_name(setting, name, known))
    for name in settings.forecasting.candidates:
        find_model(name)


def pool_sample(items: pd.DataFrame) -> pd.Series:
    """The ids of the items from which pooled models learn: whole families, picked by their ids."""
    ids = items["item_id"]
    if len(ids) <= POOL_ITEMS:
        return ids
    seed = pd.Series(seeds(ids), ids.index)
    place = seed.groupby(items["category"], dropna=False).rank(method="first")
    picked = np.lexsort((seed, place > POOL_ITEMS_PER_CATEGORY))[:POOL_ITEMS]
    family = families(items)
    return ids[among(family, family.iloc[picked])]


def of_items(tables: Frames, ids: pd.Series) -> Frames:
    """`tables` with only these items' rows in the tables about items."""
    return {
        name: frame[among(frame["item_id"], ids)].reset_index(drop=True)
        if name in CLEAN_ITEM_TABLES
        else frame
        for name, frame in tables.items()
    }


def _typed(tables: Mapping[str, pd.DataFrame], settings: Settings) -> Frames:
    frames = {}
    for name, frame in tables.items():
        if name not in INPUTS:
            raise InputError(unknown_name("table", str(name), INPUTS))
        if isinstance(frame, pd.DataFrame):
            table = INPUTS[name]
            frames[name] = typed(table, mapped(table, frame, settings), settings.timezone)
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
