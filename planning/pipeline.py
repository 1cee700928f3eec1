"""The stages of a plan, listed once. They hand each other their work through a `Store`.

`planning.plan` runs them over memory, and the nightly job over Parquet files. The paths are:

    input/<table>                 the typed rows that were known on the morning
    work/valid/<shard>/<table>    the valid rows about items
    work/clean/<shard>/<table>    the same, cleaned; the other tables are in the shard `common`
    work/pool                     what was learned across items
    work/plan/<part>/<table>      one stage's share of the output
"""

import logging
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

import numpy as np
import pandas as pd

from planning.errors import SettingsError, unknown_name
from planning.forecasting.models import MODELS, find_model
from planning.progress import Progress, Start, in_turn, silent
from planning.purchasing import stage as purchasing
from planning.purchasing.curve import service_curve
from planning.purchasing.network.lines import ranked_transfers
from planning.purchasing.policies import POLICIES
from planning.quality import guards
from planning.quality.cleaning import clean_common_tables, clean_item_tables
from planning.quality.closures import closure_alerts
from planning.quality.items import families
from planning.quality.locations import rows_per_item
from planning.quality.log import IssueLog
from planning.quality.repeats import Repeat, find_repeats, repeat_alerts
from planning.quality.rows import by_item
from planning.quality.shards import validate_into_shards
from planning.quality.signs import sign_alerts, wrong_months
from planning.series.seeds import seeds
from planning.settings import Settings
from planning.tables import OUTPUTS
from planning.tables.details import details
from planning.tables.frames import Frames, among, conform, stack
from planning.tables.inputs import CLEAN_ITEM_TABLES, COMMON_TABLES, ITEM_TABLES, TANK_ONLY_TABLES
from planning.tables.records import ALERTS
from planning.tables.store import Store
from planning.tanks.methods import METHODS
from planning.tanks.route_alerts import ROUTING_FAILED
from planning.tanks.stage import plan_visits

logger = logging.getLogger(__name__)

POOL_ITEMS = 20_000
"""More items than this teach the pooled models nothing new, and cost time and memory."""
POOL_ITEMS_PER_CATEGORY = 30
"""This many of each category go into the pool first, so that small ones have seasons too."""

Period = tuple[float, float]
"""When a task began and ended, in seconds of the machine's clock."""


@dataclass(frozen=True)
class Stage:
    """`name` is the method of `Run` that does it. `label` is shown while it runs."""

    name: str
    label: str
    per_shard: bool = False
    early: bool = False
    """It needs the first stage alone, so it may run beside those that are listed between."""


CHECKING = (
    Stage("validate", "Validating"),
    Stage("clean", "Cleaning", per_shard=True),
    Stage("audit", "Checking the history"),
)
STAGES = (
    *CHECKING,
    Stage("pool", "Learning across items"),
    Stage("plan_tanks", "Planning visits", early=True),
    Stage("decide", "Planning items", per_shard=True),
    Stage("settle", "Settling orders"),
)


@dataclass(frozen=True)
class Run:
    """One morning's stages. Each may be run again, and the shards of one side by side."""

    store: Store
    as_of: date
    settings: Settings

    def validate(self) -> list[int]:
        """Validate every table, clean the common ones, and cut the rest into shards."""
        log = IssueLog()
        count, valid = validate_into_shards(self.store, self.as_of, self.settings, log)
        common = clean_common_tables(valid, self.as_of, self.settings, log)
        self.store.write("work/clean/common", common)
        self._contribute_cleaning("validate", common, log)
        self.store.note("work/shards", list(range(count)))
        return self.shards

    def clean(
        self, shard: int, repeats: Sequence[Repeat] = (), turned: Sequence[pd.Timestamp] = ()
    ) -> None:
        """Clean one shard's tables about items."""
        log = IssueLog()
        valid = self.store.read_all(f"work/valid/{shard}", ITEM_TABLES)
        locations = self.store.read("work/clean/common/locations")
        tables = clean_item_tables(valid, locations, log, repeats, turned)
        self.store.write(f"work/clean/{shard}", tables)
        self._contribute_cleaning(f"clean-{shard}", tables, log)

    def audit(self) -> None:
        """Judge the demand of all shards together, and clean them again if it cannot be right."""
        tally = pd.concat(self.store.read(f"work/clean/{shard}/tally") for shard in self.shards)
        repeats, months = find_repeats(tally), wrong_months(tally)
        if any(repeat.sure for repeat in repeats) or months.any():
            for shard in self.shards:
                self.clean(shard, repeats, list(months.index[months]))
        alerts = [repeat_alerts(repeats), sign_alerts(months), self._closure_alerts()]
        self._contribute("audit", {"alerts": stack(ALERTS, alerts)})

    def _closure_alerts(self) -> pd.DataFrame:
        common = [f"common/{name}" for name in ("suppliers", "locations", "sites", "vehicles")]
        own = [f"{s}/{name}" for name in ("item_suppliers", "stock", "demand") for s in self.shards]
        others = (self.store.read(f"work/clean/{path}") for path in common + own)
        return closure_alerts(self.store.read("work/clean/common/closures"), others)

    def plan_tanks(self) -> None:
        """Date every site's next visit, and route the trucks if there are any."""
        tables = self.store.read_all("work/clean/common", COMMON_TABLES)
        planned = plan_visits(tables, self.as_of, self.settings)
        failed = (planned["alerts"]["kind"] == ROUTING_FAILED).any()
        self._contribute("plan_tanks", planned, {ROUTING_FAILED: 1} if failed else {})

    def pool(self) -> None:
        """Fit, once, all that is learned across items."""
        if (items := self.items()).empty:
            self._contribute("pool", {})
            return
        ids = pool_sample(items, rows_per_item(self.store.read("work/clean/common/locations")))
        sample = self.tables_of(ids)
        pooled = purchasing.pool(sample, self.as_of, self.settings, len(ids) / len(items))
        self.store.save_fitted("work/pool", pooled)
        records = purchasing.pool_records(pooled, sample["locations"], self.as_of, self.settings)
        self._contribute("pool", records)

    def decide(self, shard: int) -> None:
        """Forecast one shard's items, and set their levels and needs."""
        tables = self.store.read_all(f"work/clean/{shard}", CLEAN_ITEM_TABLES)
        decided = {}
        if len(tables["items"]):
            tables |= self._common_for_buying()
            pooled = self.store.load_fitted("work/pool", purchasing.Pool)
            deliveries = self.store.read("work/plan/plan_tanks/deliveries")
            decided = purchasing.decide(tables, deliveries, pooled, self.as_of, self.settings)
        self._contribute(f"decide-{shard}", decided)

    def settle(self) -> None:
        """Decide what spans items: supplier minimums, the budget and priorities."""
        settled, spend, to_review = {}, 0.0, 0
        if paths := self.paths("lines", STAGES[:-1]):
            lines = by_item(map(self.store.read, paths))
            suppliers = self.store.read("work/clean/common/suppliers")
            settled = purchasing.settle(lines, suppliers, self.as_of, self.settings)
            orders = settled["purchase_recommendations"].query("action == 'order'")
            spend = float(orders["value"].sum())
            to_review = int(settled["purchase_recommendations"]["review"].count())
        if paths := self.paths("moves", STAGES[:-1]):
            settled["transfer_recommendations"] = ranked_transfers(map(self.store.read, paths))
        if paths := self.paths("curve_parts", STAGES[:-1]):
            target = self.settings.purchasing.service_level
            settled["service_curve"] = service_curve(map(self.store.read, paths), target)
        self._contribute("settle", settled, {"spend": spend, "to_review": to_review})

    def through(
        self, stages: Sequence[Stage], progress: Progress = silent, start: Start = in_turn
    ) -> None:
        """Run these stages in order. All tasks that can run at once are given to `start`."""

        def begin(stage: Stage) -> list[Callable[[], Period]]:
            return [start(partial(self._timed, stage, *task)) for task in self._tasks(stage)]

        begun: dict[Stage, list[Callable[[], Period]]] = {}
        for stage in stages:
            waits = begun.get(stage) or begin(stage)
            times = [moment for wait in progress(waits, stage.label) for moment in wait()]
            logger.info("%s took %.1f s", stage.label, max(times) - min(times))
            if stage is stages[0]:
                begun = {later: begin(later) for later in stages[1:] if later.early}

    @property
    def shards(self) -> list[int]:
        """Known once `validate` is done."""
        return self.store.noted("work/shards")

    def items(self) -> pd.DataFrame:
        """The clean `items` of all shards."""
        return by_item(self.store.read(f"work/clean/{shard}/items") for shard in self.shards)

    def tables_of(self, ids: pd.Series) -> Frames:
        """The clean tables that purchasing reads, with these items alone."""
        shards = (self.store.read_all(f"work/clean/{s}", CLEAN_ITEM_TABLES) for s in self.shards)
        parts = [of_items(tables, ids) for tables in shards]
        joined = {name: by_item(part[name] for part in parts) for name in CLEAN_ITEM_TABLES}
        return joined | self._common_for_buying()

    def paths(self, table: str, stages: Sequence[Stage] = STAGES) -> list[str]:
        """Where these stages left rows of one table. A stage that is not done raises."""
        parts = self._parts(stages)
        return [f"{part}/{table}" for part in parts if table in self.store.noted(part)["tables"]]

    def output(self, table: str, stages: Sequence[Stage] = STAGES) -> pd.DataFrame:
        """One output table, as far as these stages have given it."""
        return stack(OUTPUTS[table], map(self.store.read, self.paths(table, stages)))

    def facts(self, stages: Sequence[Stage] = STAGES) -> guards.Facts:
        """The figures that the guards judge, as far as these stages have given them."""
        rows = {f"rows.{name}": count for name, count in self.store.noted("input/rows").items()}
        return guards.combined([rows, *(self.store.noted(p)["facts"] for p in self._parts(stages))])

    def _timed(self, stage: Stage, *task: int) -> Period:
        began = time.time()
        getattr(self, stage.name)(*task)
        return began, time.time()

    def _tasks(self, stage: Stage) -> list[tuple[int, ...]]:
        return [(shard,) for shard in self.shards] if stage.per_shard else [()]

    def _parts(self, stages: Sequence[Stage]) -> list[str]:
        tasks = ((stage.name, *task) for stage in stages for task in self._tasks(stage))
        return ["work/plan/" + "-".join(map(str, task)) for task in tasks]

    def _common_for_buying(self) -> Frames:
        names = [name for name in COMMON_TABLES if name not in TANK_ONLY_TABLES]
        return self.store.read_all("work/clean/common", names)

    def _contribute(self, part: str, frames: Frames, facts: guards.Facts | None = None) -> None:
        """Leave one task's share of the plan. `part` is its stage's name, and then its shard."""
        declared = {name: conform(OUTPUTS[name], frames[name]) for name in frames.keys() & OUTPUTS}
        self.store.write(f"work/plan/{part}", frames | declared)
        self.store.note(f"work/plan/{part}", {"tables": list(frames), "facts": facts or {}})

    def _contribute_cleaning(self, part: str, tables: Frames, log: IssueLog) -> None:
        issues = log.frame()
        facts = guards.faulty_rows(issues) | guards.ages(tables, self.as_of)
        self._contribute(part, {"data_issues": issues, **details(tables)}, facts)


def clean(valid: Frames, as_of: date, settings: Settings, log: IssueLog) -> Frames:
    """The clean tables, from the valid ones that were known on `as_of`, for a study's own use."""
    common = clean_common_tables(valid, as_of, settings, log)
    tables = clean_item_tables(valid, common["locations"], own := IssueLog())
    repeats, months = find_repeats(tables["tally"]), wrong_months(tables["tally"])
    if any(repeat.sure for repeat in repeats) or months.any():
        turned = list(months.index[months])
        tables = clean_item_tables(valid, common["locations"], own := IssueLog(), repeats, turned)
    log.extend(own)
    return {name: tables[name] for name in CLEAN_ITEM_TABLES} | common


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


def pool_sample(items: pd.DataFrame, locations: int = 1) -> pd.Series:
    """The ids of the items from which pooled models learn: whole families, picked by their ids.

    An item counts once for each of a network's `locations`.
    """
    ids, most = items["item_id"], POOL_ITEMS // locations
    if len(ids) <= most:
        return ids
    seed = pd.Series(seeds(ids), ids.index)
    place = seed.groupby(items["category"], dropna=False).rank(method="first")
    picked = np.lexsort((seed, place > POOL_ITEMS_PER_CATEGORY))[:most]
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
